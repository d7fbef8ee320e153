import { checkIterableAndFunction } from "./_check.ts";
import { checkComparable, natural, toOrder } from "./_natural.ts";

/**
 * A new array, greatest first: a stable sort, reversed. Elements that tie come
 * in the opposite of their order in `xs`.
 *
 * @example
 * ```ts
 * import { sortedInReverse } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(sortedInReverse([9, 100, 20]), [100, 20, 9]);
 * ```
 */
export function sortedInReverse<T>(
  xs: Iterable<T>,
  compare: (a: T, b: T) => number = natural,
): T[] {
  checkIterableAndFunction("sort", xs, "compare", compare);
  const sorted = Array.from(xs).sort((a, b) => toOrder(compare(a, b)))
    .reverse();
  // `sort` compares neither a lone element nor `undefined`, which is now first.
  if (sorted.length > 0 && (sorted[0] !== undefined || compare === natural)) {
    checkComparable("sort", compare, sorted[0]!);
  }
  return sorted;
}
