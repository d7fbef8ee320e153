import { secondsLeft } from "../_core/duration.ts";
import { rejection } from "../_core/promise.ts";
import { sleepFor } from "../_core/sleep.ts";
import type { StartOptions } from "./get_time.ts";

/**
 * Waits `seconds`, and gives `true`. It never ends early unless the scope is
 * interrupted; then it gives `false`, and the scope stays interrupted.
 *
 * @example
 * ```ts
 * import { newThread, sleep } from "@tinyts/utils";
 * import { assertEquals } from "@std/assert";
 *
 * const poller = newThread(async () => {
 *   while (await sleep(1)) console.log("polling");
 *   return "stopped";
 * });
 * poller.interrupt();
 * assertEquals(await poller.join(), "stopped");
 * ```
 */
export function sleep(
  seconds: number,
  options: StartOptions = {},
): Promise<boolean> {
  try {
    return sleepFor(secondsLeft("sleep", seconds, options));
  } catch (error) {
    return rejection(error);
  }
}
