import type { ListNode } from "../_core/list.ts";
import { isInterruption, rejectInTurn } from "../_core/promise.ts";
import { currentOwner, interruptedError, Scope } from "../_core/scope.ts";

/** Where the outcome of a job goes: a promise, a place in a `map`, or stderr. */
export interface Receiver {
  resolve(value: unknown): void;
  /** A `quiet` failure is one that the user has asked not to hear of. */
  reject(error: unknown, quiet?: boolean): void;
}

/** One piece of work for a pool. It is a scope from the moment it is submitted. */
export abstract class Job<Self> extends Scope implements ListNode<Self> {
  previous: Self | undefined = undefined;
  next: Self | undefined = undefined;
  isQueued = false;
  readonly receiver: Receiver;

  constructor(receiver: Receiver) {
    super(currentOwner());
    this.receiver = receiver;
  }

  /** Opens its scope. If that is interrupted, rejects it and gives `false`. */
  enter(parent: Scope, signal: AbortSignal | undefined): boolean {
    this.open(parent, signal);
    if (!this.interrupted) return true;
    rejectInTurn(this.receiver, interruptedError(this.reason), true);
    return false;
  }

  settle(failed: boolean, outcome: unknown, quiet?: boolean): void {
    this.end();
    if (!failed) return this.receiver.resolve(outcome);
    // Whoever was waiting for an interrupted job may have left with the interrupt.
    quiet ??= this.interrupted || isInterruption(outcome);
    this.receiver.reject(outcome, quiet);
  }
}
