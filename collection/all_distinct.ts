import { checkIterable } from "../_core/check.ts";

/**
 * Whether no two elements are equal, as a `Set` compares them. It stops at the
 * first repeat.
 *
 * @example
 * ```ts
 * import { allDistinct } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([allDistinct("abc"), allDistinct("aba")], [true, false]);
 * ```
 */
export function allDistinct(xs: Iterable<unknown>): boolean {
  checkIterable("look for repeats", "xs", xs);
  const seen = new Set<unknown>();
  for (const x of xs) {
    if (seen.has(x)) return false;
    seen.add(x);
  }
  return true;
}
