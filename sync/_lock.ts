import { WaitQueue } from "../_core/wait_queue.ts";

/** A lock that its taker must give back, with `unlock()` or `using`. */
export interface HeldLock extends Disposable {
  /** Gives the lock to the next waiter. A second call does nothing. */
  unlock(): void;
}

/** The lock of a `Mutex`, or of one key of a `KeyedMutex`. */
export class Lock {
  // Stays true while the lock passes to a waiter, so nobody can slip in.
  isLocked = false;
  // A waiter's request is the result that it is to get.
  readonly #waiters = new WaitQueue<unknown, unknown>({
    takeBack: () => this.release(),
  });
  readonly #onIdle: (() => void) | undefined;

  constructor(onIdle?: () => void) {
    this.#onIdle = onIdle;
  }

  /** Gives `result` once the lock is the caller's, who has checked the scope. */
  acquire<T>(result: T): Promise<T> {
    const promise = this.tryAcquire()
      ? this.#waiters.grant(result, result)
      : this.#waiters.wait(result);
    return promise as Promise<T>;
  }

  tryAcquire(): boolean {
    if (this.isLocked) return false;
    return this.isLocked = true;
  }

  release(): void {
    const next = this.#waiters.shift();
    if (next !== undefined) return next.succeed(next.request);
    this.isLocked = false;
    this.#onIdle?.();
  }

  /** Makes the means for one holder to release it, once. */
  newHandle(): HeldLock {
    let isHeld = true;
    const unlock = (): void => {
      if (!isHeld) return;
      isHeld = false;
      this.release();
    };
    return { unlock, [Symbol.dispose]: unlock };
  }
}
