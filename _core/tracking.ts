// The roots from which a dump finds all work. They keep nothing alive beyond the
// next turn of the event loop. Most work is over by then, and needs no `WeakRef`.
import { Children, type Sibling } from "./children.ts";
import type { Describable } from "./description.ts";
import { warnIfStuck } from "./stuck.ts";
import { afterTurn } from "./turn.ts";

export interface Trackable extends Describable, Sibling<Trackable> {
  /** Whether its pool lists it, so that it need not be a root. */
  readonly isListed?: boolean;
}

const MIN_SWEEP = 1024;

const young = /* @__PURE__ */ new Children<Trackable>();
let isAging = false;
// Also holds what is over or collected, until the next sweep.
let old: WeakRef<Describable>[] = [];
let sweepAt = MIN_SWEEP;
let isListening = false;

/** Makes `work`, which is no scope's child, a root until it is untracked. */
export function track(work: Trackable): void {
  young.add(work);
  if (isAging) return;
  isAging = true;
  afterTurn(age);
}

export function untrack(work: Trackable): void {
  young.remove(work);
}

/** Makes `work` a root for as long as it describes itself. */
export function trackWeakly(work: Describable): void {
  if (old.push(new WeakRef(work)) >= sweepAt) {
    old = old.filter((reference) => reference.deref()?.describe?.());
    sweepAt = Math.max(2 * old.length, MIN_SWEEP);
  }
  if (isListening) return;
  isListening = true;
  globalThis.process?.on?.("beforeExit", () => warnIfStuck(roots));
}

/** Oldest first. Some may be over, and some may come twice. */
export function roots(): Describable[] {
  return old.map((reference) => reference.deref())
    .filter((work) => work !== undefined)
    .concat(young.toArray());
}

function age(): void {
  isAging = false;
  for (let work; (work = young.shift());) {
    if (work.describe !== undefined && !work.isListed) trackWeakly(work);
  }
}
