/**
 * One operating-system thread of a `WorkerPool`.
 *
 * @example
 * ```ts
 * import { WorkerPool, type WorkerThread } from "@tinyts/utils/workers";
 * import { assertEquals, assertFalse } from "@std/assert";
 *
 * const url = "data:text/javascript,export const one = () => 1";
 * await using pool = new WorkerPool(url, { name: "ones" });
 * await pool.call("one", []);
 * const thread: WorkerThread = pool.threads[0]!;
 * assertEquals(thread.name, "ones-thread-1");
 * assertFalse(await thread.isSpinning({ seconds: 0.1, threshold: 0.5 }));
 * ```
 */
export interface WorkerThread {
  /** What `currentThread().name` gives inside it. */
  readonly name: string;
  /** False once it has exited, or the pool has given it up. */
  readonly isAlive: boolean;
  /**
   * Watches it for `seconds` (1), and tells whether it used more than
   * `threshold` (0.01) of one core. Gives `false` if it is not alive.
   *
   * Node 20 has no CPU time for a thread, so there it is the time spent outside
   * the event loop's wait. On Bun it rejects with `IllegalStateError`.
   */
  isSpinning(
    options?: { seconds?: number; threshold?: number },
  ): Promise<boolean>;
}
