import { checkIterable } from "../_core/check.ts";

// Each element of `ys` matches one equal element of `xs`, the earliest left.
function select<T>(
  action: string,
  xs: Iterable<T>,
  ys: Iterable<T>,
  keepsMatched: boolean,
): T[] {
  checkIterable(action, "xs", xs);
  checkIterable(action, "ys", ys);
  const counts = new Map<T, number>();
  for (const y of ys) counts.set(y, (counts.get(y) ?? 0) + 1);
  const result: T[] = [];
  for (const x of xs) {
    const count = counts.get(x) ?? 0;
    const isMatched = count > 0;
    if (isMatched) counts.set(x, count - 1);
    if (isMatched === keepsMatched) result.push(x);
  }
  return result;
}

/**
 * The elements of `xs` that are left when each element of `ys` has removed the
 * first that equals it.
 *
 * @example
 * ```ts
 * import { diff } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(diff([1, 2, 1, 3, 1], [1, 1, 3]), [2, 1]);
 * ```
 */
export function diff<T>(xs: Iterable<T>, ys: Iterable<T>): T[] {
  return select("take the difference", xs, ys, false);
}

/**
 * The elements of `xs` that are in `ys`, each at most as often as it is there.
 *
 * @example
 * ```ts
 * import { intersect } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(intersect([1, 2, 1, 3, 1], [3, 1, 1]), [1, 1, 3]);
 * ```
 */
export function intersect<T>(xs: Iterable<T>, ys: Iterable<T>): T[] {
  return select("intersect", xs, ys, true);
}
