import { checkFunction } from "../_core/check.ts";
import { checkIterableAndFunction } from "./_check.ts";

/**
 * Groups the elements by `key`, maps them with `f` and combines each group with
 * `reduce`, in one pass. Keys are in order of first appearance.
 *
 * @example
 * ```ts
 * import { groupMapReduce } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * const counts = groupMapReduce("aba", (c) => c, () => 1, (a, b) => a + b);
 * assertEquals(counts, new Map([["a", 2], ["b", 1]]));
 * ```
 */
export function groupMapReduce<T, K, V>(
  xs: Iterable<T>,
  key: (value: T) => K,
  f: (value: T) => V,
  reduce: (a: V, b: V) => V,
): Map<K, V> {
  checkIterableAndFunction("group", xs, "key", key);
  checkFunction("group", "f", f);
  checkFunction("group", "reduce", reduce);
  const groups = new Map<K, V>();
  for (const x of xs) {
    const k = key(x);
    groups.set(k, groups.has(k) ? reduce(groups.get(k)!, f(x)) : f(x));
  }
  return groups;
}
