import { checkFunction } from "../_core/check.ts";
import type { Description, Resource } from "../_core/description.ts";
import { Deferred, rejection } from "../_core/promise.ts";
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
    const hold = new Hold<T>(holdable);
    hold.run(holdable.acquire(), code)
      .then(hold.resolve, (error) => hold.reject(error));
    return hold.promise;
  } catch (error) {
    return rejection(error);
  }
}

/**
 * One call of `withLock` or `withPermit`. A dump knows it by the frame of `run`,
 * for which it must stay a derived class: see `await_marks.ts`.
 */
class Hold<T> extends Deferred<T> implements Trackable {
  previousSibling: Trackable | undefined = undefined;
  nextSibling: Trackable | undefined = undefined;
  readonly #owner = currentOwner();
  // Undefined once it is released.
  #holdable: Holdable | undefined;

  constructor(holdable: Holdable) {
    super();
    this.#holdable = holdable;
  }

  async run(
    acquired: Promise<unknown>,
    code: () => T | PromiseLike<T>,
  ): Promise<T> {
    await acquired;
    track(this);
    try {
      return await code();
    } finally {
      const holdable = this.#holdable!;
      this.#holdable = undefined;
      untrack(this);
      holdable.release();
    }
  }

  describe(): Description | undefined {
    const holds = this.#holdable?.resource?.();
    return holds && { holds, owner: this.#owner, result: this };
  }
}
