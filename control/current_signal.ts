import { currentScope } from "../_core/scope.ts";
import { newScopeSignal } from "./_scope_signal.ts";

/**
 * An `AbortSignal` that aborts, with an `InterruptedError`, when the current
 * scope is interrupted. Hand it to `fetch` and the like.
 *
 * @example
 * ```ts
 * import { currentSignal, newThread, sleep } from "@tinyts/utils";
 * import { assert } from "@std/assert";
 *
 * const thread = newThread(async () => {
 *   const signal = currentSignal();
 *   await sleep(60);
 *   return signal.aborted;
 * });
 * thread.interrupt();
 * assert(await thread.join());
 * ```
 */
export function currentSignal(): AbortSignal {
  const scope = currentScope();
  // Checks, so that a limit which has passed aborts the signal.
  scope.refusesWork();
  return scope.abortSignal ??= newScopeSignal(scope);
}
