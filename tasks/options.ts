/**
 * The options that groups, maps and `retry` share.
 *
 * @example
 * ```ts
 * import { all, type GroupOptions, pause, TimeoutError } from "@tinyts/utils";
 * import { assertRejects } from "@std/assert";
 *
 * const options: GroupOptions = { totalTimeout: 0.01 };
 * await assertRejects(() => all([() => pause(60)], options), TimeoutError);
 * ```
 */
export interface GroupOptions {
  /** Interrupts the work when it aborts. The call waits for it, and rejects with `InterruptedError`. */
  signal?: AbortSignal;
  /** Seconds after which the work is interrupted. The call waits for it, and rejects with `TimeoutError`. */
  totalTimeout?: number;
}

/**
 * Options of `taskGroup`, `all` and `allSettled`.
 *
 * @example
 * ```ts
 * import { all, type ConcurrencyOptions } from "@tinyts/utils/tasks";
 * import { assertEquals } from "@std/assert";
 *
 * const oneByOne: ConcurrencyOptions = { concurrency: 1 };
 * assertEquals(await all([() => 1, () => 2], oneByOne), [1, 2]);
 * ```
 */
export interface ConcurrencyOptions extends GroupOptions {
  /** How many tasks may run at once; any number by default. The others wait in order. */
  concurrency?: number;
}

/**
 * Options of `mapConcurrent`, `forEachConcurrent` and `asCompleted`.
 *
 * @example
 * ```ts
 * import { type ConcurrentMapOptions, mapConcurrent } from "@tinyts/utils";
 * import { assertEquals } from "@std/assert";
 *
 * const options: ConcurrentMapOptions = { concurrency: 8, progress: true };
 * assertEquals(await mapConcurrent([1, 2], (n) => -n, options), [-1, -2]);
 * ```
 */
export interface ConcurrentMapOptions extends GroupOptions {
  /** How many calls may run at once. It may be `Infinity`. */
  concurrency: number;
  /** Called whenever a call has ended, or `true` for a bar on stderr. */
  progress?: boolean | ((progress: Progress) => void);
}

/**
 * How far a concurrent map has come.
 *
 * @example
 * ```ts
 * import { forEachConcurrent, type Progress } from "@tinyts/utils/tasks";
 * import { assertEquals } from "@std/assert";
 *
 * const seen: Progress[] = [];
 * const progress = (now: Progress) => seen.push(now);
 * await forEachConcurrent(["a"], () => {}, { concurrency: 1, progress });
 * assertEquals(seen, [{ done: 1, failed: 0, total: 1 }]);
 * ```
 */
export interface Progress {
  /** How many calls have ended, failed ones included. */
  done: number;
  /** How many of those have failed. */
  failed: number;
  /** The `length` or `size` of a synchronous source that has one. */
  total: number | undefined;
}
