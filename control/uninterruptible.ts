import { checkFunction } from "../_core/check.ts";
import { shielded } from "../_core/scope.ts";

/**
 * Returns `fn` with each call shielded from enclosing interrupts and time
 * limits. For a listener, for the outermost layer of a request handler, and for
 * whatever opens a connection that outlives its caller.
 *
 * @example
 * ```ts
 * import { isInterrupted, newThread, uninterruptible } from "@tinyts/utils";
 * import { assertFalse } from "@std/assert";
 *
 * const listener = uninterruptible(() => isInterrupted());
 * const emitter = newThread(listener);
 * emitter.interrupt();
 * assertFalse(await emitter.join());
 * ```
 */
export function uninterruptible<This, Args extends unknown[], Result>(
  fn: (this: This, ...args: Args) => Result,
): (this: This, ...args: Args) => Result {
  checkFunction("wrap function", "fn", fn);
  function wrapper(this: This, ...args: Args): Result {
    return shielded(() => fn.apply(this, args));
  }
  // Express, for one, tells an error handler by the number of its parameters.
  return Object.defineProperty(wrapper, "length", { value: fn.length });
}
