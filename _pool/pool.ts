import { checkBoolean, checkOptions, checkSeconds } from "../_core/check.ts";
import { INSPECT, type Inspection, inspectState } from "../_core/inspect.ts";
import { quietly, rejection } from "../_core/promise.ts";
import { currentScope, shielded } from "../_core/scope.ts";
import type { Lifecycle } from "./scheduler.ts";

/**
 * The counters and the shutdown that all pools share. An idle pool never keeps
 * the process alive.
 *
 * @example
 * ```ts
 * import { Executors, type Pool } from "@tinyts/utils";
 * import { assert } from "@std/assert";
 *
 * const pool: Pool = Executors.newThreadPool(2);
 * assert(await pool.shutdownAndWait(10, { force: true }));
 * assert(pool.isTerminated);
 * ```
 */
export abstract class Pool implements AsyncDisposable {
  readonly #scheduler: Lifecycle;

  /** @ignore */
  protected constructor(scheduler: Lifecycle) {
    this.#scheduler = scheduler;
  }

  /** The most tasks that it runs at once. */
  get size(): number {
    return this.#scheduler.size;
  }

  /** Whether it takes no more tasks. */
  get isShutdown(): boolean {
    return this.#scheduler.isShutdown;
  }

  /** Whether it is shut down, and all its tasks and threads have ended. */
  get isTerminated(): boolean {
    return this.#scheduler.isTerminated;
  }

  /** How many tasks have a thread. */
  get activeCount(): number {
    return this.#scheduler.activeCount;
  }

  /** How many tasks wait for a thread or, on a timer, for their time. */
  get queuedCount(): number {
    return this.#scheduler.queuedCount;
  }

  /** Takes no more tasks. Those that it has still run, on a paused pool too. */
  shutdown(): void {
    this.#scheduler.shutdown();
  }

  /**
   * Shuts down, interrupts the running tasks, and rejects the queued ones with
   * `InterruptedError`. Returns how many it dropped from the queue.
   */
  shutdownNow(): number {
    return this.#scheduler.shutdownNow();
  }

  /**
   * Waits until no task runs or is queued, and leaves the pool open. Gives
   * `false` after `seconds`.
   */
  awaitIdle(seconds: number = Infinity): Promise<boolean> {
    try {
      checkSeconds("wait for an idle pool", "seconds", seconds);
      currentScope().check();
      return this.#scheduler.awaitIdle(seconds);
    } catch (error) {
      return rejection(error);
    }
  }

  /** Waits until it is terminated. Gives `false` after `seconds`. */
  awaitTermination(seconds: number = Infinity): Promise<boolean> {
    try {
      checkSeconds("await termination", "seconds", seconds);
      currentScope().check();
      return this.#scheduler.awaitTermination(seconds);
    } catch (error) {
      return rejection(error);
    }
  }

  /**
   * Shuts down and waits. Gives `false` after `seconds`. With `force`, a timeout
   * or an interrupt is followed by `shutdownNow`.
   */
  shutdownAndWait(
    seconds: number = Infinity,
    options: { force?: boolean } = {},
  ): Promise<boolean> {
    return quietly(async () => {
      checkSeconds("shut down", "seconds", seconds);
      checkOptions("shut down", options, ["force"]);
      const { force = false } = options;
      checkBoolean("shut down", "force", force);
      this.shutdown();
      let terminated = false;
      try {
        return terminated = await this.awaitTermination(seconds);
      } finally {
        if (force && !terminated) this.shutdownNow();
      }
    });
  }

  /** Shuts down and waits, in an interrupted scope too. */
  async [Symbol.asyncDispose](): Promise<void> {
    await shielded(() => this.shutdownAndWait());
  }

  /** @internal */
  [INSPECT](...how: Inspection): string {
    return inspectState(this, {
      name: this.#scheduler.name,
      size: this.size,
      activeCount: this.activeCount,
      queuedCount: this.queuedCount,
      isPaused: this.#scheduler.isPaused || undefined,
      isShutdown: this.isShutdown,
    }, how);
  }
}
