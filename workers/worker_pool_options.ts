/**
 * Options of a `WorkerPool`.
 *
 * @example
 * ```ts
 * import { WorkerPool, type WorkerPoolOptions } from "@tinyts/utils/workers";
 * import { assertEquals } from "@std/assert";
 *
 * const options: WorkerPoolOptions = { size: 2, grace: 0.1, maxQueue: 100 };
 * await using pool = new WorkerPool("data:text/javascript,", options);
 * assertEquals(pool.threads, []);
 * ```
 */
export interface WorkerPoolOptions {
  /** The most threads that it starts; `availableProcessors()` by default. */
  size?: number;
  /** Names the pool in errors, and its threads: `<name>-thread-1`, ... */
  name?: string;
  /** Seconds that an interrupted call has to end before its worker is stopped; 1 by default. */
  grace?: number;
  /** How many calls may wait for a thread; any number by default. */
  maxQueue?: number;
  /**
   * Where each worker lives; `"thread"` by default. In a child `"process"`, any
   * call can be stopped by force, and a native crash fails that call alone.
   */
  isolation?: "thread" | "process";
  /** MiB of heap for each worker, at least 16. A call that needs more fails. */
  maxMemory?: number;
  /** Seconds after which an idle worker ends; `Infinity` by default. */
  keepAlive?: number;
  /** Added to each worker's `process.env`. */
  env?: Readonly<Record<string, string | undefined>>;
  /** An export that a worker runs, within `grace` or a second if that is more, before it ends in good order. */
  teardown?: string;
}
