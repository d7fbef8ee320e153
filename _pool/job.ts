import { type Tally, tallyOf } from "../_core/census.ts";
import {
  amended,
  type Awaitable,
  type Description,
  type Resource,
} from "../_core/description.ts";
import {
  Deferred,
  isInterruption,
  rejectInTurn,
  type RejectOptions,
} from "../_core/promise.ts";
import { currentOwner, Scope } from "../_core/scope.ts";
import { interruptedError } from "../_core/scope_errors.ts";
import type { Queued } from "./job_queue.ts";

/** Where the outcome of a job goes: a promise, a place in a `map`, or stderr. */
export interface Receiver {
  resolve(value: unknown): void;
  reject(error: unknown, options?: RejectOptions): void;
  /** The promise that it settles, if it is not a `Deferred` itself. */
  readonly awaitable?: Awaitable;
}

/** What a job needs of the pool that has accepted it. */
export interface JobPool extends Resource {
  /** Called after a job's outcome is given. */
  onSettled(): void;
}

/** One piece of work for a pool. It is a scope from the moment it is submitted. */
export abstract class Job<Self> extends Scope implements Queued<Self> {
  previous: Self | undefined = undefined;
  next: Self | undefined = undefined;
  readonly priority: number;
  pool: JobPool | undefined = undefined;
  // Dropped with the outcome. Whatever the job started keeps the job, and on
  // Node 20 a promise keeps the scope that made it: the job before this one.
  #receiver: Receiver | undefined;
  // Where it is counted, while it is queued.
  #tally: Tally | undefined = undefined;

  constructor(receiver: Receiver, priority = 0) {
    super(currentOwner());
    this.priority = priority;
    this.#receiver = receiver;
  }

  override get isTask(): boolean {
    return true;
  }

  get isQueued(): boolean {
    return this.#tally !== undefined;
  }

  set isQueued(isQueued: boolean) {
    if (this.#tally !== undefined) this.#tally.count--;
    this.#tally = isQueued ? tallyOf(this.pool!, this.owner) : undefined;
    if (this.#tally !== undefined) this.#tally.count++;
  }

  get isListed(): boolean {
    return this.isQueued;
  }

  override describe(): Description | undefined {
    const scope = super.describe();
    const receiver = this.#receiver;
    return scope && amended(scope, {
      on: this.isQueued ? this.pool : undefined,
      isBounded: this.isQueued && this.secondsLeft() < Infinity,
      result: receiver instanceof Deferred ? receiver : receiver?.awaitable,
    });
  }

  /** Opens its scope. If that is interrupted, rejects it and gives `false`. */
  enter(parent: Scope, signal: AbortSignal | undefined): boolean {
    this.open(parent, signal);
    if (!this.interrupted) return true;
    this.failAtOnce(interruptedError(this.reason));
    return false;
  }

  /** Fails it before it has run. A loop that retries lets the event loop turn. */
  failAtOnce(error: unknown): void {
    this.end();
    rejectInTurn(this.#takeReceiver(), error);
    this.pool?.onSettled();
  }

  succeed(value: unknown): void {
    this.end();
    this.#takeReceiver().resolve(value);
    this.pool?.onSettled();
  }

  fail(error: unknown, options?: RejectOptions): void {
    this.noticeInterrupt();
    this.end();
    // Whoever was waiting for an interrupted job may have left with the interrupt.
    const quiet = options?.quiet ?? (this.interrupted || isInterruption(error));
    this.#takeReceiver().reject(error, { quiet });
    this.pool?.onSettled();
  }

  #takeReceiver(): Receiver {
    const receiver = this.#receiver!;
    this.#receiver = undefined;
    return receiver;
  }
}
