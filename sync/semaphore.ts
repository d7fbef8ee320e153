import { checkInteger, checkSeconds } from "../_core/check.ts";
import { titleOf } from "../_core/description.ts";
import { INSPECT, type Inspection, inspectState } from "../_core/inspect.ts";
import { rejection } from "../_core/promise.ts";
import { currentScope } from "../_core/scope.ts";
import { WaitQueue } from "../_core/wait_queue.ts";
import { type Holdable, holding } from "./_holding.ts";
import { lenientNameIn, type NameOptions } from "./options.ts";

/**
 * A count of permits, handed out first come, first served: nobody overtakes a
 * waiter, even for fewer permits.
 *
 * @example
 * ```ts
 * import { Semaphore } from "@tinyts/utils";
 * import { assertEquals } from "@std/assert";
 *
 * const connections = new Semaphore(4);
 * const free = await connections.withPermit(() => connections.availablePermits);
 * assertEquals([free, connections.availablePermits], [3, 4]);
 * ```
 */
export class Semaphore {
  // Always fewer than the first waiter wants.
  #permits: number;
  readonly #name: string | undefined;
  readonly #waiters: WaitQueue<number, boolean>;
  readonly #holdable: Holdable = {
    acquire: () => this.acquire(),
    release: () => this.release(),
    resource: () => this.#waiters.rules.resource,
  };

  /** Makes a semaphore with that many free permits. */
  constructor(permits: number, options?: NameOptions) {
    checkInteger("create semaphore", "permits", permits, 0);
    this.#name = lenientNameIn("create semaphore", options);
    this.#permits = permits;
    this.#waiters = new WaitQueue({
      resource: {
        title: titleOf("Semaphore", this.#name),
        waiters: "stuck",
        // Whoever has taken a permit with `acquire` is not known.
        holders: (holds) =>
          holds.length + this.#permits < permits
            ? [...holds, "a caller of acquire()"]
            : holds,
      },
      timeoutResult: false,
      onGiveUp: () => this.#serve(),
      takeBack: (taken) => this.release(taken),
    });
  }

  /** How many permits are free. */
  get availablePermits(): number {
    return this.#permits;
  }

  /**
   * Waits for `permits` and takes them all at once. Gives `false` after
   * `seconds`, and `InterruptedError` at an interrupt; then it has taken none.
   */
  acquire(permits = 1, seconds: number = Infinity): Promise<boolean> {
    try {
      checkSeconds("acquire", "seconds", seconds);
      currentScope().check();
      return this.tryAcquire(permits)
        ? this.#waiters.grant(permits, true)
        : this.#waiters.wait(permits, seconds);
    } catch (error) {
      return rejection(error);
    }
  }

  /** Takes `permits` if they are free and nobody is waiting. */
  tryAcquire(permits = 1): boolean {
    checkInteger("acquire", "permits", permits, 0);
    if (permits > this.#permits || this.#waiters.size > 0) return false;
    this.#permits -= permits;
    return true;
  }

  /** Adds `permits`. The caller need not be the one that took them. */
  release(permits = 1): void {
    checkInteger("release", "permits", permits, 0);
    this.#permits += permits;
    this.#serve();
  }

  /** Runs `code` holding one permit, and releases it however `code` ends. */
  withPermit<T>(code: () => T | PromiseLike<T>): Promise<T> {
    return holding("acquire", this.#holdable, code);
  }

  /** @internal */
  [INSPECT](...how: Inspection): string {
    return inspectState(this, {
      name: this.#name,
      availablePermits: this.#permits,
      waiting: this.#waiters.size,
    }, how);
  }

  #serve(): void {
    for (let first; (first = this.#waiters.first);) {
      if (first.request > this.#permits) return;
      this.#permits -= first.request;
      this.#waiters.remove(first);
      first.succeed(true);
    }
  }
}
