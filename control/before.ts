import { checkFunction } from "../_core/check.ts";
import { andThen } from "../_core/sync_or_async.ts";

/** Runs async `code`, and gives `value` once it has ended. */
export function before<T>(
  value: T,
  code: () => PromiseLike<unknown>,
): Promise<Awaited<T>>;
/**
 * Runs `code`, and returns `value`, which was computed before it.
 *
 * @example
 * ```ts
 * import { before } from "@tinyts/utils/control";
 * import { assertEquals } from "@std/assert";
 *
 * let total = 7;
 * assertEquals(before(total, () => total = 0), 7);
 * ```
 */
export function before<T>(value: T, code: () => unknown): T;
export function before(value: unknown, code: () => unknown): unknown {
  checkFunction("run code", "code", code);
  return andThen(code(), () => value);
}
