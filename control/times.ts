import { checkFunction, checkInteger, isPromiseLike } from "../_core/check.ts";
import { quietly } from "../_core/promise.ts";
import { syncOrAsync } from "../_core/sync_or_async.ts";

/** Calls async `code(index)` `n` times, each after the last has ended. */
export function times(
  n: number,
  code: (index: number) => PromiseLike<unknown>,
): Promise<void>;
/**
 * Calls `code(index)` `n` times, one after the other; not at all if `n` is
 * negative. It does not check for interruption by itself.
 *
 * @example
 * ```ts
 * import { times } from "@tinyts/utils/control";
 * import { assertEquals } from "@std/assert";
 *
 * const seen: number[] = [];
 * times(3, (index) => seen.push(index));
 * assertEquals(seen, [0, 1, 2]);
 * ```
 */
export function times(n: number, code: (index: number) => unknown): void;
export function times(n: number, code: (index: number) => unknown): unknown {
  return syncOrAsync(code, () => {
    checkInteger("repeat", "n", n);
    checkFunction("repeat", "code", code);
    for (let index = 0; index < n; index++) {
      const result = code(index);
      if (!isPromiseLike(result)) continue;
      return quietly(async () => {
        await result;
        for (let next = index + 1; next < n; next++) await code(next);
      });
    }
  });
}
