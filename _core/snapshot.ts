// All the work that there is at one moment, and who awaits whom.
import { markAwaiter, markOf, marksIn } from "./await_marks.ts";
import type { Describable, Description, Resource } from "./description.ts";
import { Deferred } from "./promise.ts";
import { allFrames, userFrames } from "./stack.ts";

/** A scope, a wait or a hold. */
export interface Work {
  readonly subject: Describable;
  readonly facts: Description;
  parent?: Work;
  /** What is inside it. */
  readonly members: Work[];
  /** What it cannot end without. */
  readonly awaits: Set<Work>;
  /** The innermost work whose code awaits it. */
  awaiter?: Work;
  /** Whether its code has several branches, of which any may hold its locks. */
  isForked: boolean;
  /** The user's functions that await it, if they were read. */
  frames?: string[];
}

export interface Snapshot {
  readonly works: Work[];
  /** The holders of each resource that something waits for. */
  readonly holders: Map<Resource, (Work | string)[]>;
}

// Reading a stack takes up to 50 microseconds.
const MAX_STACKS = 3000;

/** Takes a few microtasks, and no turn of the event loop. */
export async function takeSnapshot(roots: Describable[]): Promise<Snapshot> {
  const found = findWork(roots);
  const works = [...found.values()];
  const holders = findHolders(found);
  const holds = [...holders.values()].flat().filter((holder): holder is Work =>
    typeof holder !== "string" && holder.facts.holds !== undefined
  );
  const [hasFrames] = await Promise.all([
    hasAsyncFrames(),
    readStacks(works, holds),
  ]);
  for (const work of works) {
    if (work.parent?.facts.awaitsMembers) awaitFromParent(work);
  }
  if (!hasFrames) guessAwaits(found, holds);
  return { works, holders };
}

function awaitFromParent(work: Work): void {
  if (work.facts.kind !== "thread") work.parent?.awaits.add(work);
}

// For a runtime that cannot show who awaits what: a scope awaits all in it that
// can be awaited, and a hold is its thread's, if that does one thing at a time.
function guessAwaits(found: Map<Describable, Work>, holds: Work[]): void {
  for (const work of found.values()) {
    if (work.facts.result !== undefined) awaitFromParent(work);
  }
  for (const work of found.values()) {
    let at = work.awaits.size > 1 ? work : undefined;
    for (; at && !at.isForked; at = at.parent) at.isForked = true;
  }
  for (const hold of holds) {
    const thread = found.get(hold.facts.owner!.target!);
    if (thread?.isForked === false) hold.awaits.add(thread);
  }
}

/** The thread or task that `work` runs in. */
export function taskOf(work: Work): Work | undefined {
  let at: Work | undefined = work;
  while (at && at.facts.kind !== "thread" && at.facts.kind !== "task") {
    at = at.facts.holds ? at.awaiter : at.parent;
  }
  return at;
}

function findWork(roots: Describable[]): Map<Describable, Work> {
  const found = new Map<Describable, Work>();
  for (const subject of roots) {
    const facts = found.has(subject) ? undefined : subject.describe?.();
    if (facts === undefined) continue;
    const isForked = facts.isShared ?? false;
    found.set(subject, {
      subject,
      facts,
      members: [],
      awaits: new Set(),
      isForked,
    });
    for (const member of facts.members?.() ?? []) roots.push(member);
  }
  for (const work of found.values()) {
    const { parent, owner, kind } = work.facts;
    // A shield keeps no children, so a wait in one is shown with its thread.
    work.parent = found.get(parent!) ??
      (kind === "wait" ? found.get(owner!.target!) : undefined);
    work.parent?.members.push(work);
  }
  return found;
}

function findHolders(found: Map<Describable, Work>): Snapshot["holders"] {
  const holds = groupBy(found.values(), (work) => work.facts.holds);
  const holders: Snapshot["holders"] = new Map();
  for (const { facts: { on } } of found.values()) {
    if (on?.holders === undefined || holders.has(on)) continue;
    const known = holds.get(on)?.map((hold) => hold.subject) ?? [];
    holders.set(
      on,
      on.holders(known).map((holder) =>
        typeof holder === "string"
          ? holder
          : found.get(holder) ?? "work that is ending"
      ),
    );
  }
  return holders;
}

async function readStacks(works: Work[], holds: Work[]): Promise<void> {
  const awaited = works.filter(({ facts }) => facts.result && !facts.holds);
  const shapes = [...groupBy([...holds, ...awaited], shapeOf).values()];
  const byMark = groupBy(
    [...holds, ...works.filter((w) => w.facts.completion)],
    (work) => {
      const { completion } = work.facts;
      return completion ? markAwaiter(completion) : markOf(work.subject);
    },
  );
  for (const work of sample(shapes)) {
    work.facts.result!.readStack(() => link(work, allFrames(), byMark));
  }
  await undefined;
  for (const alike of shapes) {
    const stacks = groupBy(alike, (work) => work.frames?.join());
    if (stacks.size !== 1) continue;
    const { frames } = alike.find((work) => work.frames)!;
    for (const work of alike) work.frames = frames;
  }
}

function shapeOf({ facts: { kind, on, holds }, parent }: Work): string {
  const title = (on ?? holds)?.title.replace(/\d+/g, "");
  return `${kind} ${title} ${parent?.facts.kind}`;
}

// The oldest of each shape, as a deadlock is older than what piles up behind it,
// and an even choice of the rest. Small shapes leave more for large ones.
function sample(shapes: Work[][]): Work[] {
  let left = MAX_STACKS;
  return shapes.toSorted((a, b) => a.length - b.length).flatMap((alike, i) => {
    const quota = Math.ceil(left / (shapes.length - i));
    const step = Math.ceil(2 * alike.length / quota);
    const chosen = alike.length <= quota
      ? alike
      : alike.filter((_, at) => at < quota / 2 || at % step === 0).slice(
        0,
        quota,
      );
    left -= chosen.length;
    return chosen;
  });
}

/** Notes who awaits `work`, by the marks in its stack. */
function link(work: Work, frames: string[], byMark: Map<number, Work[]>): void {
  work.frames = userFrames(frames);
  let inner = [work];
  for (const mark of marksIn(frames)) {
    const outer = byMark.get(mark);
    if (outer === undefined) continue;
    for (const each of inner) {
      each.awaiter = outer[0];
      for (const awaiter of outer) awaiter.awaits.add(each);
    }
    inner = outer;
  }
  const isBranch = frames.some((frame) => /\bPromise\.(all|any)/.test(frame));
  for (let at: Work | undefined = work; isBranch && (at = at.parent);) {
    at.isForked = true;
    if (at.facts.kind !== "time limit" && at.facts.kind !== "signal") break;
  }
}

async function hasAsyncFrames(): Promise<boolean> {
  const test = new Deferred<never>();
  const mark = markAwaiter(test.promise);
  return await new Promise((resolve) =>
    test.readStack(() => resolve(marksIn(allFrames()).includes(mark)))
  );
}

/** `Map.groupBy`, which Node 20 lacks, less the items whose key is `undefined`. */
export function groupBy<T, K>(
  items: Iterable<T>,
  keyOf: (item: T) => K | undefined,
): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key !== undefined && !groups.get(key)?.push(item)) {
      groups.set(key, [item]);
    }
  }
  return groups;
}
