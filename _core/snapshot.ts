// All the work that there is at one moment, and who awaits whom.
import { markAwaiter, markIn, markOf } from "./await_marks.ts";
import type {
  Describable,
  Description,
  Owner,
  Resource,
} from "./description.ts";
import { groupBy } from "./group_by.ts";
import { Deferred } from "./promise.ts";
import { allFrames, userFrames } from "./stack.ts";

/** A scope, a wait or a hold. */
export interface Work {
  readonly subject: Describable;
  readonly facts: Description;
  parent?: Work;
  /** What is inside it. */
  members?: Work[];
  /** What it cannot end without. */
  awaits?: Set<Work>;
  /** How its code was seen to await those. */
  manners?: Set<Manner>;
  /** The innermost work whose code awaits it. */
  awaiter?: Work;
  /** Whether its code has several branches, of which any may hold its locks. */
  isForked: boolean;
  /** The user's functions that await it, if they were read. */
  frames?: string[];
}

/** `Promise.race` leaves no frame, so each of its rivals seems to be alone. */
type Manner = "alone" | "among all" | "among rivals";

export interface Snapshot {
  readonly works: Work[];
  /** The holders of each resource that something waits for. */
  readonly holders: Map<Resource, (Work | string)[]>;
}

// Reading a stack takes up to 50 microseconds.
const MAX_STACKS = 3000;
const ALL = /\bPromise\.all/;
const ANY = /\bPromise\.any/;

/** Takes a few microtasks, and no turn of the event loop. */
export async function takeSnapshot(roots: Describable[]): Promise<Snapshot> {
  const found = findWork(roots);
  const works = [...found.values()];
  const holders = findHolders(found);
  const holds = works.filter(({ facts }) => holders.has(facts.holds!));
  const [hasFrames, read] = await Promise.all([
    hasAsyncFrames(),
    readStacks(works, holds),
  ]);
  for (const work of works) {
    if (work.parent?.facts.awaitsMembers) awaitFromParent(work);
  }
  if (hasFrames) read.filter(isLoose).forEach(fork);
  else guessAwaits(found, holds);
  return { works, holders };
}

function awaitFromParent(work: Work): void {
  if (work.parent && work.facts.kind !== "thread") addAwait(work.parent, work);
}

function addAwait(awaiter: Work, awaited: Work): void {
  (awaiter.awaits ??= new Set()).add(awaited);
}

// For a runtime that cannot show who awaits what: a scope awaits all in it that
// can be awaited, and a hold is its thread's, if that does one thing at a time.
function guessAwaits(found: Map<Describable, Work>, holds: Work[]): void {
  for (const work of found.values()) {
    if (work.facts.result !== undefined) awaitFromParent(work);
  }
  for (const work of found.values()) {
    let at = (work.awaits?.size ?? 0) > 1 ? work : undefined;
    for (; at && !at.isForked; at = at.parent) at.isForked = true;
  }
  for (const hold of holds) {
    const thread = found.get(hold.facts.owner!.target!);
    if (thread?.isForked === false) addAwait(hold, thread);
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
    // With every field from the start, all have one layout, which is faster.
    found.set(subject, {
      subject,
      facts,
      parent: undefined,
      members: undefined,
      awaits: undefined,
      manners: undefined,
      awaiter: undefined,
      isForked: facts.isShared ?? false,
      frames: undefined,
    });
    for (const member of facts.members?.() ?? []) roots.push(member);
  }
  for (const work of found.values()) {
    const { parent, owner, kind } = work.facts;
    // A shield keeps no children, so a wait in one is shown with its thread.
    work.parent = found.get(parent!) ??
      (kind === "wait" ? found.get(owner!.target!) : undefined);
    if (work.parent && !work.parent.members?.push(work)) {
      work.parent.members = [work];
    }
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

/** Gives the works whose stacks it has read. */
async function readStacks(works: Work[], holds: Work[]): Promise<Work[]> {
  const awaited = works.filter(({ facts }) => facts.result && !facts.holds);
  const shapes = [...groupBy([...holds, ...awaited], shapeOf).values()];
  const chosen = sample(shapes);
  // A mark is costly too. Those who await a sample are mostly in its threads.
  const owners = chosen.length < holds.length + awaited.length
    ? new Set(chosen.flatMap(ownersAround))
    : undefined;
  const byMark = groupBy(
    [...holds, ...works.filter((w) => w.facts.completion)],
    ({ subject, facts: { completion, owner } }) => {
      if (owners?.has(owner) === false) return undefined;
      return completion ? markAwaiter(completion) : markOf(subject);
    },
  );
  for (const work of chosen) {
    work.facts.result!.readStack((inner) =>
      link(work, allFrames(inner), byMark)
    );
  }
  await undefined;
  for (const alike of shapes) {
    const stacks = groupBy(alike, (work) => work.frames?.join());
    if (stacks.size !== 1) continue;
    const { frames } = alike.find((work) => work.frames)!;
    for (const work of alike) work.frames = frames;
  }
  return chosen;
}

function ownersAround({ facts, parent }: Work): (Owner | undefined)[] {
  return [facts.owner, parent?.facts.owner];
}

function shapeOf({ facts: { kind, on, holds }, parent }: Work): string {
  const resource = on ?? holds;
  const title = resource?.family ?? resource?.title.replace(/\d+/g, "");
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
  let manner: Manner = "alone";
  for (const frame of frames) {
    if (ANY.test(frame)) manner = "among rivals";
    else if (ALL.test(frame) && manner === "alone") manner = "among all";
    const outer = byMark.get(markIn(frame)!);
    if (outer === undefined) continue;
    for (const awaiter of outer) {
      (awaiter.manners ??= new Set()).add(manner);
      for (const each of inner) addAwait(awaiter, each);
    }
    for (const each of inner) each.awaiter = outer[0];
    inner = outer;
    manner = "alone";
  }
  if (frames.some((frame) => ALL.test(frame) || ANY.test(frame))) fork(work);
}

/** Whether it is part of a task that is not seen to await it. */
function isLoose(work: Work): boolean {
  let { awaiter } = work;
  while (awaiter?.facts.holds) awaiter = awaiter.awaiter;
  return awaiter === undefined && isPartOfTask(work);
}

/** Notes that `branch` is not all that its task is doing. */
function fork(branch: Work): void {
  for (let at = branch.parent; at; at = at.parent) {
    at.isForked = true;
    if (!isPartOfTask(at)) break;
  }
}

function isPartOfTask({ facts: { kind } }: Work): boolean {
  return kind === "wait" || kind === "time limit" || kind === "signal";
}

async function hasAsyncFrames(): Promise<boolean> {
  const test = new Deferred<never>();
  const mark = markAwaiter(test.promise);
  return await new Promise((resolve) =>
    test.readStack((inner) =>
      resolve(allFrames(inner).map(markIn).includes(mark))
    )
  );
}
