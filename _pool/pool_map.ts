import { Deque } from "@std/data-structures/deque";
import { captureContext } from "../_core/context.ts";
import type { Description } from "../_core/description.ts";
import { ignore, rejection } from "../_core/promise.ts";
import {
  endOfIteration,
  resultIterator,
  stoppingOnFailure,
} from "../_core/result_iterator.ts";
import { currentOwner, currentScope, runIn, Scope } from "../_core/scope.ts";
import { interruptedError } from "../_core/scope_errors.ts";
import { Source } from "../_core/source.ts";
import { WaitQueue } from "../_core/wait_queue.ts";
import type { Receiver } from "./job.ts";
import type { Scheduler } from "./scheduler.ts";

/** Starts the job for one element, under `parent`. May throw. */
export type Launch<T> = (
  element: T,
  index: number,
  receiver: Receiver,
  parent: Scope,
) => void;

/** What a map needs to know of its pool. */
type Capacity = Pick<Scheduler<never>, "size" | "isPaused" | "watchers">;

interface MapSettings {
  readonly signal: AbortSignal | undefined;
  readonly ordered: boolean;
}

// An unlimited pool still must not swallow an endless source.
const MAX_RUNNING = 1024;

/** The `map` of every pool. It has no more jobs than the pool can run at once. */
export function mapOnPool<T, R>(
  source: Iterable<T> | AsyncIterable<T>,
  pool: Capacity,
  settings: MapSettings,
  launch: Launch<T>,
): AsyncIterableIterator<R> & AsyncDisposable {
  return resultIterator(
    "map",
    new PoolMap<T, R>(source, pool, settings, launch),
  );
}

/** The place of one result. */
class Slot<R> implements Receiver {
  result: IteratorYieldResult<R> | undefined = undefined;
  readonly #map: Pick<PoolMap<never, R>, "onResult" | "onFailure">;

  constructor(map: Pick<PoolMap<never, R>, "onResult" | "onFailure">) {
    this.#map = map;
  }

  resolve(value: unknown): void {
    this.#map.onResult(this, value as R);
  }

  reject(error: unknown): void {
    this.#map.onFailure(error);
  }
}

/** The scope of the jobs and of the source, so one interrupt stops them all. */
class PoolMap<T, R> extends Scope {
  readonly #iterable: Iterable<T> | AsyncIterable<T>;
  readonly #pool: Capacity;
  readonly #signal: AbortSignal | undefined;
  // Around this scope. It follows the signal, and takes over what finished jobs
  // leave behind, such as a response's body, which stopping must not interrupt.
  readonly #outer = new Scope(this.owner);
  readonly #launch: Launch<T>;
  // Results not yet read: up to twice the limit, so that one slow element does
  // not at once leave the other threads idle.
  readonly #slots = new Deque<Slot<R>>();
  // Only if it is not ordered. A result then takes the first of the empty slots.
  readonly #emptySlots: Deque<Slot<R>> | undefined;
  readonly #readers = new WaitQueue<void, IteratorResult<R>>({
    resource: { title: "map", holders: () => [this] },
  });
  #source: Source<T> | undefined;
  #launched = 0;
  #running = 0;
  #isReading = false;
  // An element that found the pool paused or shrunk, which might refuse its job.
  // Until it is launched, it counts as being read.
  #heldBack: IteratorResult<T> | undefined;
  // Goes on, in the context of the first read, when the pool has more room.
  #watcher: (() => void) | undefined;
  #isWatching = false;
  // Nothing more will be launched. The reader gets the slots, then `#failure`.
  #isExhausted = false;
  #failure: { error: unknown } | undefined;
  #closing: Promise<void> | undefined;
  #cutShort: Error | undefined;

  constructor(
    iterable: Iterable<T> | AsyncIterable<T>,
    pool: Capacity,
    { signal, ordered }: MapSettings,
    launch: Launch<T>,
  ) {
    super(currentOwner());
    this.#iterable = iterable;
    this.#pool = pool;
    this.#emptySlots = ordered ? undefined : new Deque();
    this.#signal = signal;
    this.#launch = launch;
  }

  protected override get heir(): Scope {
    return this.#outer;
  }

  override describe(): Description | undefined {
    const scope = this.#closing ? undefined : super.describe();
    return scope && { ...scope, kind: "map", awaitsMembers: true };
  }

  get #limit(): number {
    return Math.min(this.#pool.size, MAX_RUNNING);
  }

  next(): Promise<IteratorResult<R>> {
    if (this.#cutShort !== undefined) return rejection(this.#cutShort);
    try {
      currentScope().check();
      if (this.#source === undefined && !this.#isExhausted) this.#start();
    } catch (error) {
      return stoppingOnFailure(rejection(error), this);
    }
    const result = this.#slots.peekFront()?.result;
    if (result !== undefined && this.#readers.size === 0) {
      this.#slots.popFront();
      this.#fill();
      return this.#readers.grant(undefined, result);
    }
    const { promise } = this.#readers.add();
    this.#serve();
    return stoppingOnFailure(promise, this);
  }

  /** Interrupts what is in flight, forgets what is unread, and closes the source. */
  stop(): Promise<void> {
    const closing = this.#abort("its map has stopped");
    this.#slots.clear();
    this.#failure = undefined;
    this.#serve();
    return closing;
  }

  cutShort(error: Error): void {
    const first = this.#cutShort ??= error;
    this.#readers.failAll(() => first);
  }

  onResult(slot: Slot<R>, value: R): void {
    if (this.#closing !== undefined) return;
    (this.#emptySlots?.popFront() ?? slot).result = { done: false, value };
    this.#running--;
    this.#serve();
  }

  onFailure(error: unknown): void {
    if (this.#closing !== undefined) return;
    // What is complete and next in order is still given, before the error.
    const slots = this.#slots.toArray();
    const gap = slots.findIndex((slot) => slot.result === undefined);
    while (gap >= 0 && this.#slots.length > gap) this.#slots.popBack();
    this.#failure = { error };
    this.#abort(error);
    this.#serve();
  }

  override onInterrupt(reason: unknown): void {
    if (this.#closing !== undefined) return;
    this.#slots.clear();
    this.onFailure(interruptedError(reason));
  }

  #start(): void {
    this.#outer.open(currentScope(), this.#signal);
    this.open(this.#outer);
    this.check();
    this.#source = new Source(this.#iterable);
    const inContext = captureContext();
    this.#watcher = () => inContext(() => this.#serve());
  }

  #abort(reason: unknown): Promise<void> {
    if (this.#closing !== undefined) return this.#closing.catch(ignore);
    this.#isExhausted = true;
    // Set before the interrupt, whose echoes from the jobs are then ignored.
    const closing = this.#closing = Promise.resolve()
      .then(() => this.#source?.close());
    closing.catch(ignore);
    this.interrupt(reason);
    this.#outer.end();
    return closing;
  }

  #serve(): void {
    while (this.#readers.first !== undefined) {
      const result = this.#slots.peekFront()?.result;
      if (result === undefined) break;
      this.#slots.popFront();
      this.#readers.shift()!.succeed(result);
    }
    this.#fill();
    if (!this.#isExhausted || this.#slots.length > 0) return;
    if (this.#failure !== undefined) {
      const reader = this.#readers.shift();
      if (reader === undefined) return;
      reader.fail(this.#failure.error);
      this.#failure = undefined;
    } else this.#readers.wakeAll(endOfIteration());
  }

  #fill(): void {
    const step = this.#heldBack;
    this.#heldBack = undefined;
    if (step !== undefined) this.#accept(step);
    while (
      !this.#isExhausted && !this.#isReading && this.#running < this.#limit &&
      this.#slots.length < 2 * this.#limit && !this.isInterrupted()
    ) this.#read(this.#source!);
    this.#watchPool();
    if (!this.#isExhausted || this.#running > 0) return;
    this.end();
    this.#outer.end();
  }

  // Only while it has work, so that the pool does not keep an abandoned map.
  #watchPool(): void {
    const shouldWatch = !this.#isExhausted &&
      (this.#running > 0 || this.#heldBack !== undefined);
    if (shouldWatch !== this.#isWatching) {
      this.#isWatching = shouldWatch;
      this.#pool.watchers[shouldWatch ? "add" : "delete"](this.#watcher!);
    }
    if (this.#isExhausted) this.#watcher = undefined;
  }

  #read(source: Source<T>): void {
    this.#isReading = true;
    if (source.isAsync) {
      (runIn(this, () => source.read()) as Promise<IteratorResult<T>>)
        .then((step) => this.#accept(step))
        .catch((error) => this.#exhaust({ error }))
        .then(() => this.#serve());
      return;
    }
    try {
      this.#accept(source.read() as IteratorResult<T>);
    } catch (error) {
      this.#exhaust({ error });
    }
  }

  #accept(step: IteratorResult<T>): void {
    if (step.done || this.#isExhausted) return this.#exhaust(undefined);
    if (this.#pool.isPaused || this.#running >= this.#limit) {
      this.#heldBack = step;
      return;
    }
    const slot = new Slot<R>(this);
    this.#slots.pushBack(slot);
    this.#emptySlots?.pushBack(slot);
    this.#running++;
    try {
      this.#launch(step.value, this.#launched++, slot, this);
    } catch (error) {
      this.onFailure(error);
    }
    // Only now, so that a job that ends at once does not read the source again.
    this.#isReading = false;
  }

  // A failure of the source takes its turn after the elements that it gave.
  #exhaust(failure: { error: unknown } | undefined): void {
    if (!this.#isExhausted) this.#failure = failure;
    this.#isExhausted = true;
  }
}
