import { checkFunction } from "../_core/check.ts";
import { shielded } from "../_core/scope.ts";

/**
 * Runs `code`, sync or async, shielded from enclosing interrupts and time
 * limits: for cleanup, and for starting background work. Limits and threads
 * made inside work as usual.
 *
 * @example
 * ```ts
 * import { newThread, sleep, uninterruptibly } from "@tinyts/utils";
 * import { assert } from "@std/assert";
 *
 * const thread = newThread(() => uninterruptibly(() => sleep(0.01)));
 * thread.interrupt();
 * assert(await thread.join()); // it slept in full
 * ```
 */
export function uninterruptibly<T>(code: () => T): T {
  checkFunction("run code", "code", code);
  return shielded(code);
}
