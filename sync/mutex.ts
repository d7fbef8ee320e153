import { titleOf } from "../_core/description.ts";
import { INSPECT, type Inspection, inspectState } from "../_core/inspect.ts";
import { rejection } from "../_core/promise.ts";
import { currentScope } from "../_core/scope.ts";
import { type Holdable, holding } from "./_holding.ts";
import { type HeldLock, Lock } from "./_lock.ts";
import { nameIn, type NameOptions } from "./options.ts";

/**
 * A lock with one holder at a time, first come, first served. It is not
 * re-entrant: a holder that asks for it again waits for itself.
 *
 * @example
 * ```ts
 * import { Mutex, sleep } from "@tinyts/utils";
 * import { assertEquals } from "@std/assert";
 *
 * const mutex = new Mutex();
 * let balance = 0;
 * const deposit = () =>
 *   mutex.withLock(async () => {
 *     const before = balance;
 *     await sleep(0.001);
 *     balance = before + 1;
 *   });
 * await Promise.all([deposit(), deposit()]);
 * assertEquals(balance, 2);
 * ```
 */
export class Mutex {
  readonly #name: string | undefined;
  readonly #lock = new Lock(() => titleOf("Mutex", this.#name));
  readonly #holdable: Holdable = {
    acquire: () => {
      currentScope().check();
      return this.#lock.acquire();
    },
    release: () => this.#lock.release(),
    resource: () => this.#lock,
  };

  /** Makes a mutex that is not locked. */
  constructor(options: NameOptions = {}) {
    this.#name = nameIn("create mutex", options);
  }

  /** Whether somebody holds it. */
  get isLocked(): boolean {
    return this.#lock.isLocked;
  }

  /**
   * Waits for the lock, runs `code`, and unlocks however `code` ends. An
   * interrupt ends the wait, but never takes the lock from code that runs.
   */
  withLock<T>(code: () => T | PromiseLike<T>): Promise<T> {
    return holding("lock", this.#holdable, code);
  }

  /**
   * Waits for the lock, which the caller must unlock. Gives `InterruptedError`
   * at an interrupt; then it holds nothing.
   */
  lock(): Promise<HeldLock> {
    try {
      currentScope().check();
      return this.#lock.lock();
    } catch (error) {
      return rejection(error);
    }
  }

  /** Takes the lock if it is free, and gives `undefined` if not. */
  tryLock(): HeldLock | undefined {
    return this.#lock.tryLock();
  }

  /** @internal */
  [INSPECT](...how: Inspection): string {
    return inspectState(this, {
      name: this.#name,
      isLocked: this.#lock.isLocked,
      waiting: this.#lock.waiting,
    }, how);
  }
}
