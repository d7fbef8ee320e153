import { isPromiseLike } from "./check.ts";
import type { Description } from "./description.ts";
import { GuardedResult } from "./guarded_result.ts";
import { type Child, currentOwner, currentScope, type Scope } from "./scope.ts";
import { interruptedError } from "./scope_errors.ts";

/**
 * Checks, then runs `code`. If that gives a promise, stops waiting for it at an
 * interrupt, and ignores whatever becomes of it.
 */
export function giveUpAtInterrupt<T>(code: () => PromiseLike<T>): Promise<T>;
export function giveUpAtInterrupt(code: () => unknown): unknown;
export function giveUpAtInterrupt(code: () => unknown): unknown {
  const scope = currentScope();
  scope.check();
  const wait = new CodeWait();
  // Added before `code` runs, so an interrupt gets here before it ends a sleep.
  scope.addChild(wait);
  let outcome: unknown;
  try {
    outcome = code();
  } finally {
    // A synchronous outcome goes straight to the caller, not through the promise.
    if (!isPromiseLike(outcome)) wait.onValue(undefined);
  }
  if (!isPromiseLike(outcome)) return outcome;
  wait.follow(outcome);
  return wait.promise;
}

class CodeWait extends GuardedResult<unknown> implements Child {
  parent: Scope | undefined = undefined;
  previousSibling: Child | undefined = undefined;
  nextSibling: Child | undefined = undefined;
  readonly #owner = currentOwner();

  describe(): Description | undefined {
    const { parent } = this;
    const description = this.describeIn(parent!);
    const on = { title: "a promise" };
    return description &&
      { ...description, kind: "wait", on, parent, owner: this.#owner };
  }

  onInterrupt(): void {
    this.giveUp(this.parent!);
  }

  protected onEnd(): void {
    this.parent!.removeChild(this);
  }

  protected onAbandon(): unknown {
    const scope = this.parent!;
    (scope.interruption!.abandoned ??= []).push(this.watch!.timed());
    return interruptedError(scope.reason);
  }
}
