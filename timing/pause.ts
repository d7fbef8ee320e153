import { checkOnlyOptions } from "../_core/check.ts";
import { secondsLeft, START_OPTIONS } from "../_core/duration.ts";
import { rejection } from "../_core/promise.ts";
import { pauseFor } from "../_core/sleep.ts";
import type { StartOptions } from "./get_time.ts";

/**
 * Waits `seconds`, and never less. It rejects with `InterruptedError` if the
 * scope is interrupted, before or during the wait, so a loop around it ends.
 *
 * @example
 * ```ts
 * import { pause, TimeoutError, withTimeout } from "@tinyts/utils";
 * import { assertRejects } from "@std/assert";
 *
 * async function poll() {
 *   while (true) await pause(1);
 * }
 * await assertRejects(() => withTimeout(0.01, poll), TimeoutError);
 * ```
 */
export function pause(
  seconds: number,
  options: StartOptions = {},
): Promise<void> {
  try {
    checkOnlyOptions("pause", options, START_OPTIONS);
    return pauseFor(secondsLeft("pause", seconds, options));
  } catch (error) {
    return rejection(error);
  }
}
