import { currentScope } from "../_core/scope.ts";
import { interruptedError } from "../_core/scope_errors.ts";

/**
 * Whether the current scope is interrupted. It reads the clock, so it sees an
 * expired time limit from inside a synchronous loop.
 *
 * @example
 * ```ts
 * import { isInterrupted, newThread } from "@tinyts/utils";
 * import { assert, assertFalse } from "@std/assert";
 *
 * const thread = newThread(isInterrupted);
 * thread.interrupt();
 * assert(await thread.join());
 * assertFalse(isInterrupted());
 * ```
 */
export function isInterrupted(): boolean {
  return currentScope().isInterrupted();
}

/**
 * Throws `InterruptedError` if the current scope is interrupted or out of time.
 *
 * @example
 * ```ts
 * import { checkInterrupted, TimeoutError, withTimeout } from "@tinyts/utils";
 * import { assertRejects } from "@std/assert";
 *
 * const search = withTimeout(0.01, () => {
 *   while (true) checkInterrupted();
 * });
 * await assertRejects(() => search, TimeoutError);
 * ```
 */
export function checkInterrupted(): void {
  const scope = currentScope();
  if (scope.isInterrupted()) throw interruptedError(scope.reason);
}
