import { readStackOf, type StackReader } from "../_core/async_stack.ts";
import { Markable } from "../_core/await_marks.ts";
import { checkFunction } from "../_core/check.ts";
import type { Description, Resource } from "../_core/description.ts";
import { ignore, isInterruption, rejection } from "../_core/promise.ts";
import { currentOwner } from "../_core/scope.ts";
import { track, type Trackable, untrack } from "../_core/tracking.ts";

/** What can be waited for, held, and given back. */
export interface Holdable {
  /** If this fails, nothing is held. */
  acquire(): Promise<unknown>;
  release(): void;
  /** What a dump calls it while it is held. */
  resource?(): Resource;
}

/** Waits for `holdable`, runs `code`, and releases it however `code` ends. */
export function holding<T>(
  action: string,
  holdable: Holdable,
  code: () => T | PromiseLike<T>,
): Promise<T> {
  try {
    checkFunction(action, "code", code);
    const hold = new Hold(holdable);
    return hold.outcome = hold.run(holdable.acquire(), code);
  } catch (error) {
    return rejection(error);
  }
}

/** One call of `withLock` or `withPermit`. A dump knows it by the frame of `run`. */
class Hold extends Markable implements Trackable {
  previousSibling: Trackable | undefined = undefined;
  nextSibling: Trackable | undefined = undefined;
  /** The promise of `run`. */
  outcome: Promise<unknown> | undefined = undefined;
  readonly #owner = currentOwner();
  // Undefined once it is released.
  #holdable: Holdable | undefined;

  constructor(holdable: Holdable) {
    super();
    this.#holdable = holdable;
  }

  async run<T>(
    acquired: Promise<unknown>,
    code: () => T | PromiseLike<T>,
  ): Promise<T> {
    const holdable = this.#holdable!;
    try {
      await acquired;
      track(this);
      try {
        return await code();
      } finally {
        this.#holdable = undefined;
        untrack(this);
        holdable.release();
      }
    } catch (error) {
      // An interrupt is never an unhandled rejection.
      if (isInterruption(error)) this.outcome!.catch(ignore);
      throw error;
    }
  }

  describe(): Description | undefined {
    const holds = this.#holdable?.resource?.();
    const readStack = (read: StackReader): void =>
      readStackOf(this.outcome!, read);
    return holds && { holds, owner: this.#owner, result: { readStack } };
  }
}
