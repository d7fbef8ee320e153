import { checkFunction } from "../_core/check.ts";
import { giveUpAtInterrupt } from "../_core/give_up.ts";
import { syncOrAsync } from "../_core/sync_or_async.ts";

/**
 * Checks for interruption, runs `code`, and rejects with `InterruptedError` as
 * soon as the scope is interrupted. The work itself is not stopped, and its
 * later failure is ignored.
 *
 * @example
 * ```ts
 * import { InterruptedError, interruptibly, newThread } from "@tinyts/utils";
 * import { assertRejects } from "@std/assert";
 *
 * const thread = newThread(() => interruptibly(() => new Promise(() => {})));
 * await thread.joined(0.01);
 * thread.interrupt();
 * await assertRejects(() => thread.join(), InterruptedError);
 * ```
 */
export function interruptibly<T>(code: () => PromiseLike<T>): Promise<T>;
/** Checks for interruption, then runs `code`. */
export function interruptibly<T>(code: () => T): T;
export function interruptibly(code: () => unknown): unknown {
  checkFunction("run code", "code", code);
  return syncOrAsync(code, () => giveUpAtInterrupt(code));
}
