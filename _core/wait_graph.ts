// Follows waiters to holders, to tell what can never go on and what is just idle.
import type { Resource } from "./description.ts";
import { groupBy, type Snapshot, type Work } from "./snapshot.ts";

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
    const { on, isBounded, kind } = node.facts;
    if (isBounded) return NOTHING;
    if (on !== undefined && holders.has(on)) {
      // The end of a race interrupts all that waits inside it.
      return any([on, ...races.has(node) ? [races.get(node)!] : []]);
    }
    const awaits = [...node.awaits];
    return kind === "race" && awaits.length > 0 ? any(awaits) : all(awaits);
  };
  const nodes = [...works, ...holders.keys()];
  const live = satisfied(nodes, needOf);
  return cyclesAmong(
    nodes.filter((node) => !live.has(node)),
    (node) =>
      needOf(node).of.filter((next) =>
        !live.has(next) && next !== races.get(node)
      ),
  );
}

/** Consumers of an empty queue, and whatever waits for nothing but those. */
export function findIdle({ works, holders }: Snapshot): Set<Node> {
  return satisfied([...works, ...holders.keys()], (node) => {
    let others: (Node | string)[];
    if (!isWork(node)) others = holders.get(node)!;
    else if (node.facts.on?.waiters === "idle") return NOTHING;
    else if (holders.has(node.facts.on!)) others = [node.facts.on!];
    else {
      // The library's own waits, such as that of a map for room, do not count.
      others = [...new Set([...node.awaits, ...node.members])].filter(
        ({ facts, members }) =>
          facts.kind !== "thread" &&
          (facts.kind || facts.holds || members.length > 0),
      );
    }
    const isKnown = others.every((other) => typeof other !== "string");
    return isKnown && others.length > 0 ? all(others as Node[]) : IMPOSSIBLE;
  });
}

function racesAround(works: Work[]): Map<Node, Work> {
  const races = new Map<Node, Work>();
  for (const work of works) {
    if (work.facts.kind === "race") races.set(work, work);
  }
  for (const [node, race] of races) {
    for (const member of (node as Work).members) {
      if (!races.has(member)) races.set(member, race);
    }
  }
  return races;
}

/** The nodes whose needs are met, by others whose needs are met, and so on. */
function satisfied(nodes: Node[], needOf: (node: Node) => Need): Set<Node> {
  const missing = new Map<Node, number>();
  const edges = nodes.flatMap((node) => {
    const { of, count } = needOf(node);
    missing.set(node, count);
    return of.map((needed) => ({ node, needed }));
  });
  const neededBy = groupBy(edges, (edge) => edge.needed);
  const met = new Set(nodes.filter((node) => missing.get(node) === 0));
  for (const needed of met) {
    for (const { node } of neededBy.get(needed) ?? []) {
      missing.set(node, missing.get(node)! - 1);
      if (missing.get(node) === 0) met.add(node);
    }
  }
  return met;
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
