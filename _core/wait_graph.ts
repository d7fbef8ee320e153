// Follows waiters to holders, to tell what can never go on and what is just idle.
import type { Resource } from "./description.ts";
import type { Snapshot, Work } from "./snapshot.ts";

/** A resource is a node of its own, so many waiters and holders need few edges. */
export type Node = Work | Resource;

/** What a node needs: all of `of`, or any one of them. */
interface Need {
  readonly of: Node[];
  readonly count: number;
}

const all = (of: Node[]): Need => ({ of, count: of.length });
const any = (of: Node[]): Need => ({ of, count: 1 });
const NOTHING: Need = { of: [], count: 0 };
const IMPOSSIBLE: Need = { of: [], count: 1 };

export function isWork(node: Node | string): node is Work {
  return typeof node !== "string" && "facts" in node;
}

/** The cycles of waiters and holders that nothing can break. No two share a node. */
export function findCycles({ works, holders }: Snapshot): Node[][] {
  const races = racesAround(works);
  const needOf = (node: Node): Need => {
    if (!isWork(node)) {
      const known = holders.get(node)!;
      // One branch of a holder may wait for a lock that another will give back.
      const isFree = (holder: Work | string): boolean =>
        !isWork(holder) || (holder.isForked && node.isLentToTask === true);
      return known.length === 0 || known.some(isFree)
        ? NOTHING
        : any(known as Work[]);
    }
    const { on, isBounded, kind, awaitsMembers } = node.facts;
    // A rival may be a promise that is not the library's.
    if (isBounded || node.manners?.has("among rivals")) return NOTHING;
    if (on !== undefined && holders.has(on)) {
      // The end of a race interrupts all that waits inside it.
      return any([on, ...races.has(node) ? [races.get(node)!] : []]);
    }
    const awaits = [...node.awaits ?? []];
    // Code that awaits one thing alone, and others too, has put them in a race.
    const isRace = awaitsMembers ? kind === "race" : node.manners?.has("alone");
    return isRace && awaits.length > 0 ? any(awaits) : all(awaits);
  };
  // Every cycle goes through a resource, and on through what its holder awaits.
  const starts = [...holders].filter(([, known]) =>
    known.every((holder) => isWork(holder) && holder.awaits !== undefined)
  );
  const dead = unsatisfied(starts.map(([resource]) => resource), needOf);
  return cyclesAmong(
    works.filter((work) => dead.has(work)),
    (node) =>
      needOf(node).of.filter((next) =>
        dead.has(next) && next !== races.get(node)
      ),
  );
}

/** Whether each of `works` waits for nothing but consumers of an empty queue. */
export function areIdle(works: Work[], { holders }: Snapshot): boolean {
  const busy = unsatisfied(works, (node) => {
    let others: (Node | string)[];
    if (!isWork(node)) others = holders.get(node)!;
    else if (node.facts.on?.waiters === "idle") return NOTHING;
    else if (holders.has(node.facts.on!)) others = [node.facts.on!];
    else {
      // The library's own waits, such as that of a map for room, do not count.
      const inside = [...new Set([...node.awaits ?? [], ...node.members ?? []])]
        .filter(({ facts, members }) => facts.kind || facts.holds || members);
      const own = inside.filter(({ facts }) => facts.kind !== "thread");
      // A thread with nothing else left may be waiting for its children.
      others = own.length > 0 ? own : inside;
    }
    const isKnown = others.every((other) => typeof other !== "string");
    return isKnown && others.length > 0 ? all(others as Node[]) : IMPOSSIBLE;
  });
  return !works.some((work) => busy.has(work));
}

function racesAround(works: Work[]): Map<Node, Work> {
  const races = new Map<Node, Work>();
  for (const work of works) {
    if (work.facts.kind === "race") races.set(work, work);
  }
  for (const [node, race] of races) {
    for (const member of (node as Work).members ?? []) {
      if (!races.has(member)) races.set(member, race);
    }
  }
  return races;
}

/** Of `starts` and all that they need, the nodes whose needs can never be met. */
function unsatisfied(starts: Node[], needOf: (node: Node) => Need): Set<Node> {
  type State = { node: Node; missing: number; neededBy: State[] };
  const states = new Map<Node, State>();
  const stateOf = (node: Node): State => {
    let state = states.get(node);
    if (!state) states.set(node, state = { node, missing: 0, neededBy: [] });
    return state;
  };
  starts.forEach(stateOf);
  const met: State[] = [];
  for (const state of states.values()) {
    const { of, count } = needOf(state.node);
    if ((state.missing = count) === 0) met.push(state);
    for (const needed of of) stateOf(needed).neededBy.push(state);
  }
  for (const { neededBy } of met) {
    for (const state of neededBy) if (--state.missing === 0) met.push(state);
  }
  const left = [...states.values()].filter(({ missing }) => missing > 0);
  return new Set(left.map(({ node }) => node));
}

// A depth-first search without recursion, since a chain can be very long.
function cyclesAmong(nodes: Node[], nextOf: (node: Node) => Node[]): Node[][] {
  const cycles: Node[][] = [];
  // Each node that was reached, with its place on the path.
  const places = new Map<Node, number>();
  // `free` is the first place on the path from which no node is in a cycle yet.
  const path: { node: Node; next: Node[] }[] = [];
  let free = 0;
  for (const start of nodes) {
    for (let node: Node | undefined = start; node || path.length > 0;) {
      const place = node && places.get(node);
      if (node === undefined) free = Math.min(free, --path.length);
      else if (place === undefined) {
        places.set(node, path.length);
        path.push({ node, next: nextOf(node).reverse() });
      } else if (place >= free && path[place]?.node === node) {
        cycles.push(path.slice(place).map((step) => step.node));
        free = path.length;
      }
      node = path.at(-1)?.next.pop();
    }
  }
  return cycles;
}
