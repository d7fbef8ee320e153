import { now } from "../_core/clock.ts";

/**
 * Options of a function whose duration can count from an earlier moment.
 *
 * @example
 * ```ts
 * import { getTime, sleep, type StartOptions } from "@tinyts/utils/timing";
 * import { assert } from "@std/assert";
 *
 * const aMinuteAgo: StartOptions = { start: getTime() - 60 };
 * assert(await sleep(60, aMinuteAgo)); // at once
 * ```
 */
export interface StartOptions {
  /** When the duration began, as {@linkcode getTime} gave it. Now by default. */
  start?: number;
}

/**
 * Monotonic seconds, from an arbitrary origin.
 *
 * @example
 * ```ts
 * import { getTime, sleep } from "@tinyts/utils/timing";
 * import { assert } from "@std/assert";
 *
 * const start = getTime();
 * await sleep(0.01);
 * assert(getTime() - start >= 0.01);
 * ```
 */
export function getTime(): number {
  return now() / 1000;
}
