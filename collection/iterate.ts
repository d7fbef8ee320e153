import { checkFunction } from "../_core/check.ts";
import { lazily } from "./_lazy.ts";

/**
 * Gives `start`, `f(start)`, `f(f(start))` and so on, for ever.
 *
 * @example
 * ```ts
 * import { iterate, takeWhile } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * const powers = iterate(1, (x) => 2 * x);
 * assertEquals([...takeWhile(powers, (x) => x < 10)], [1, 2, 4, 8]);
 * ```
 */
export function iterate<T>(
  start: T,
  f: (previous: T) => T,
): IteratorObject<T, undefined> {
  checkFunction("iterate", "f", f);
  return lazily([], function* () {
    // No second variable, which would keep the first value alive.
    for (;; start = f(start)) yield start;
  });
}
