import { show } from "../_core/check.ts";
import { titleOf } from "../_core/description.ts";
import { INSPECT, type Inspection, inspectState } from "../_core/inspect.ts";
import { rejection } from "../_core/promise.ts";
import { currentScope } from "../_core/scope.ts";
import { holding } from "./_holding.ts";
import { type HeldLock, Lock } from "./_lock.ts";
import { nameIn, type NameOptions } from "./options.ts";

/**
 * A `Mutex` for each key. Keys are compared as in a `Map`, and
 * nothing is kept for one that is not locked.
 *
 * @example
 * ```ts
 * import { KeyedMutex } from "@tinyts/utils";
 * import { assertEquals } from "@std/assert";
 *
 * const accounts = new KeyedMutex<string>();
 * const locked = () => ["ann", "bob"].filter((name) => accounts.isLocked(name));
 * assertEquals(await accounts.withLock("ann", locked), ["ann"]);
 * assertEquals(locked(), []);
 * ```
 */
export class KeyedMutex<K = unknown> {
  // Holds exactly the keys that are locked.
  readonly #locks = new Map<K, Lock>();
  readonly #name: string | undefined;
  readonly #title: string;

  /** Makes a mutex with no key locked. */
  constructor(options: NameOptions = {}) {
    this.#name = nameIn("create mutex", options);
    this.#title = titleOf("KeyedMutex", this.#name);
  }

  /** Whether somebody holds the lock of `key`. */
  isLocked(key: K): boolean {
    return this.#locks.has(key);
  }

  /**
   * Waits for the lock of `key`, runs `code`, and unlocks however `code` ends.
   * An interrupt ends the wait, but never takes the lock from code that runs.
   */
  withLock<T>(key: K, code: () => T | PromiseLike<T>): Promise<T> {
    return holding("lock", {
      acquire: () => this.#lockToAcquire(key).acquire(),
      release: () => this.#locks.get(key)!.release(),
      resource: () => this.#locks.get(key)!,
    }, code);
  }

  /**
   * Waits for the lock of `key`, which the caller must unlock. Gives
   * `InterruptedError` at an interrupt; then it holds nothing.
   */
  lock(key: K): Promise<HeldLock> {
    try {
      return this.#lockToAcquire(key).lock();
    } catch (error) {
      return rejection(error);
    }
  }

  /** @internal */
  [INSPECT](...how: Inspection): string {
    return inspectState(this, {
      name: this.#name,
      locked: [...this.#locks.keys()],
      waiting: [...this.#locks.values()].reduce(
        (sum, lock) => sum + lock.waiting,
        0,
      ),
    }, how);
  }

  #lockToAcquire(key: K): Lock {
    // First, since a check can run abort listeners, which may unlock the key.
    currentScope().check();
    let lock = this.#locks.get(key);
    if (lock === undefined) {
      lock = new Lock(
        () => `${this.#title} key ${show(key)}`,
        this.#title,
        () => this.#locks.delete(key),
      );
      this.#locks.set(key, lock);
    }
    return lock;
  }
}
