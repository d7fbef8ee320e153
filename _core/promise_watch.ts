import { now } from "./clock.ts";
import { afterTurn } from "./turn.ts";

/** Gets the outcome of a promise, in a context that it cannot count on. */
export interface Observer {
  onValue(value: unknown): void;
  onError(error: unknown): void;
}

const pending = /* @__PURE__ */ new WeakMap<Promise<unknown>, PromiseWatch>();
// An entry of `pending` costs more than the rest of a short wait. So the newest
// watch gets one only when another comes, or when the event loop has turned.
let newest: { promise: Promise<unknown>; watch: PromiseWatch } | undefined;
let isFilingPlanned = false;

function watchOf(promise: Promise<unknown>): PromiseWatch | undefined {
  return newest?.promise === promise ? newest.watch : pending.get(promise);
}

function fileNewest(): void {
  if (newest !== undefined) pending.set(newest.promise, newest.watch);
  newest = undefined;
}

function remember(promise: Promise<unknown>, watch: PromiseWatch): void {
  fileNewest();
  newest = { promise, watch };
  if (isFilingPlanned) return;
  isFilingPlanned = true;
  afterTurn(() => {
    isFilingPlanned = false;
    fileNewest();
  });
}

function forget(promise: Promise<unknown>): void {
  if (newest?.promise === promise) newest = undefined;
  else pending.delete(promise);
}

/**
 * Like `then`, but an observer can leave again. A `then` cannot be taken back,
 * so a promise that never settles would keep every caller that gave up on it.
 * A failure of the promise counts as handled, also when all have left.
 */
export function observe(
  thenable: PromiseLike<unknown>,
  observer: Observer,
): PromiseWatch {
  const promise = Promise.resolve(thenable);
  const watch = watchOf(promise) ?? new PromiseWatch(promise);
  watch.add(observer);
  return watch;
}

/** Gives the value of a resolved promise to its observers now, not in a microtask. */
export function tellAtOnce(promise: Promise<unknown>, value: unknown): void {
  watchOf(promise)?.tell(promise, "onValue", value);
}

/** The one `then` that all observers of a promise share. */
export class PromiseWatch {
  /** Settles after the promise, for a dump to see what that promise awaits. */
  completion: Promise<void> | undefined;
  // Nearly every promise has one observer, which needs no set.
  #first: Observer | undefined = undefined;
  #others: Set<Observer> | undefined = undefined;
  #endedAt: number | undefined = undefined;
  #isTimed = false;

  constructor(promise: Promise<unknown>) {
    remember(promise, this);
    this.completion = promise.then(
      (value) => this.tell(promise, "onValue", value),
      (error) => this.tell(promise, "onError", error),
    );
  }

  /** From now on, notes when the promise settles. */
  timed(): this {
    this.#isTimed = true;
    return this;
  }

  /** When a `timed` promise settled, or `Infinity` while it has not. */
  get endedAt(): number {
    return this.#endedAt ?? Infinity;
  }

  add(observer: Observer): void {
    if (this.#first === undefined && !this.#others) this.#first = observer;
    else (this.#others ??= new Set()).add(observer);
  }

  remove(observer: Observer): void {
    if (this.#first === observer) this.#first = undefined;
    else this.#others?.delete(observer);
  }

  tell(
    promise: Promise<unknown>,
    how: keyof Observer,
    outcome: unknown,
  ): void {
    forget(promise);
    this.#first?.[how](outcome);
    this.#others?.forEach((observer) => observer[how](outcome));
    this.#first = this.#others = this.completion = undefined;
    if (this.#isTimed) this.#endedAt = now();
  }
}
