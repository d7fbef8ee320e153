import { checkInteger, checkSeconds } from "../_core/check.ts";
import { titleOf } from "../_core/description.ts";
import { INSPECT, type Inspection, inspectState } from "../_core/inspect.ts";
import { ready, rejection } from "../_core/promise.ts";
import { currentScope } from "../_core/scope.ts";
import { WaitQueue } from "../_core/wait_queue.ts";
import { lenientNameIn, type NameOptions } from "./options.ts";

/**
 * A gate that opens, for good, when it has been counted down to zero.
 *
 * @example
 * ```ts
 * import { CountDownLatch, run } from "@tinyts/utils";
 * import { assert } from "@std/assert";
 *
 * const started = new CountDownLatch(2);
 * run(() => started.countDown());
 * run(() => started.countDown());
 * assert(await started.await(60));
 * ```
 */
export class CountDownLatch {
  #count: number;
  // Empty once the count is zero.
  readonly #waiters: WaitQueue<void, boolean>;
  readonly #name: string | undefined;

  /** Makes a latch that opens after `count` calls of `countDown`. */
  constructor(count: number, options?: NameOptions) {
    checkInteger("create latch", "count", count, 0);
    this.#name = lenientNameIn("create latch", options);
    this.#count = count;
    const title = titleOf("CountDownLatch", this.#name);
    this.#waiters = new WaitQueue({
      resource: { title, waiters: "stuck" },
      timeoutResult: false,
    });
  }

  /** How many calls of `countDown` are still needed. */
  get count(): number {
    return this.#count;
  }

  /** Lowers the count, unless it is zero. */
  countDown(): void {
    if (this.#count > 0 && --this.#count === 0) this.#waiters.wakeAll(true);
  }

  /**
   * Waits until the count is zero. Gives `false` after `seconds`, and
   * `InterruptedError` at an interrupt.
   */
  await(seconds: number = Infinity): Promise<boolean> {
    return this.#await(seconds);
  }

  /** Counts down and waits. In an interrupted scope it does neither. */
  countDownAndWait(seconds: number = Infinity): Promise<boolean> {
    return this.#await(seconds, () => this.countDown());
  }

  /** @internal */
  [INSPECT](...how: Inspection): string {
    return inspectState(this, {
      name: this.#name,
      count: this.#count,
      waiting: this.#waiters.size,
    }, how);
  }

  #await(seconds: number, onArrival?: () => void): Promise<boolean> {
    try {
      checkSeconds("await latch", "seconds", seconds);
      currentScope().check();
      onArrival?.();
      if (this.#count === 0) return ready(true);
      return this.#waiters.wait(undefined, seconds);
    } catch (error) {
      return rejection(error);
    }
  }
}
