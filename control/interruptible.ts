import { checkFunction } from "../_core/check.ts";
import { syncOrAsync } from "../_core/sync_or_async.ts";
import { checkInterrupted } from "./interrupted.ts";

/**
 * Checks for interruption now, and returns `fn` checking before each call.
 *
 * @example
 * ```ts
 * import { interruptible } from "@tinyts/utils/control";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([1, 2, 3].map(interruptible((n) => n * n)), [1, 4, 9]);
 * ```
 */
export function interruptible<This, Args extends unknown[], Result>(
  fn: (this: This, ...args: Args) => Result,
): (this: This, ...args: Args) => Result {
  checkFunction("wrap function", "fn", fn);
  checkInterrupted();
  return function (...args) {
    return syncOrAsync(fn, () => {
      checkInterrupted();
      return fn.apply(this, args);
    }) as Result;
  };
}
