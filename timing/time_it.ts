import { checkFunction, checkPromise } from "../_core/check.ts";
import { now } from "../_core/clock.ts";
import { quietly } from "../_core/promise.ts";
import { andThen } from "../_core/sync_or_async.ts";

/** Gives the value of async `code`, and the seconds until it ended. */
export function timeIt<T>(
  code: () => PromiseLike<T>,
): Promise<[value: T, seconds: number]>;
/**
 * Returns the value of `code`, and the seconds that it took.
 *
 * @example
 * ```ts
 * import { timeIt } from "@tinyts/utils/timing";
 * import { assertEquals } from "@std/assert";
 *
 * const [sorted, seconds] = timeIt(() => [3, 1, 2].sort());
 * assertEquals(sorted, [1, 2, 3]);
 * console.log(`sorted in ${seconds} s`);
 * ```
 */
export function timeIt<T>(code: () => T): [value: T, seconds: number];
export function timeIt(code: () => unknown): unknown {
  return measure(code, (value, seconds) => [value, seconds]);
}

/**
 * Gives the seconds until async `code` ended.
 *
 * @example
 * ```ts
 * import { sleep, timeOf } from "@tinyts/utils/timing";
 * import { assert } from "@std/assert";
 *
 * assert(await timeOf(() => sleep(0.01)) >= 0.01);
 * ```
 */
export function timeOf(code: () => PromiseLike<unknown>): Promise<number>;
/** Returns the seconds that `code` took. */
export function timeOf(code: () => unknown): number;
export function timeOf(code: () => unknown): unknown {
  return measure(code, (_, seconds) => seconds);
}

/**
 * Gives the value of `promise`, and the seconds from this call until it came.
 *
 * @example
 * ```ts
 * import { zipWithDuration } from "@tinyts/utils/timing";
 * import { assertEquals } from "@std/assert";
 *
 * const [text, seconds] = await zipWithDuration(new Blob(["hi"]).text());
 * assertEquals(text, "hi");
 * console.log(`read in ${seconds} s`);
 * ```
 */
export function zipWithDuration<T>(
  promise: PromiseLike<T>,
): Promise<[value: T, seconds: number]> {
  return quietly(() => {
    checkPromise("time promise", promise);
    return timeIt(() => promise);
  });
}

function measure(
  code: () => unknown,
  result: (value: unknown, seconds: number) => unknown,
): unknown {
  checkFunction("time code", "code", code);
  const start = now();
  return andThen(code(), (value) => result(value, (now() - start) / 1000));
}
