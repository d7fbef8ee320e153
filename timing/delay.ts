import { checkFunction } from "../_core/check.ts";
import { secondsLeft } from "../_core/duration.ts";
import { quietly } from "../_core/promise.ts";
import { sleepFor } from "../_core/sleep.ts";
import type { StartOptions } from "./get_time.ts";

/**
 * Runs `code` now, and gives its value or its error once `seconds` are up. An
 * interrupt ends the waiting early, and the scope stays interrupted.
 *
 * @example
 * ```ts
 * import { delay, timeIt } from "@tinyts/utils/timing";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const [answer, seconds] = await timeIt(() => delay(0.02, () => 6 * 7));
 * assertEquals(answer, 42);
 * assert(seconds >= 0.02);
 * ```
 */
export function delay<T>(
  seconds: number,
  code: () => T | PromiseLike<T>,
  options: StartOptions = {},
): Promise<T> {
  return quietly(async () => {
    const left = secondsLeft("delay", seconds, options);
    checkFunction("delay", "code", code);
    const timeUp = sleepFor(left);
    try {
      return await code();
    } finally {
      await timeUp;
    }
  });
}
