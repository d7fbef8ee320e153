import { Deque } from "@std/data-structures/deque";
import { checkBound, checkIterable } from "../_core/check.ts";
import { isIndexed } from "./_indexed.ts";

function check(action: string, xs: unknown, n: number): void {
  checkIterable(action, "xs", xs);
  checkBound(action, "n", n, -Infinity);
}

/**
 * A new array of the last `n` elements, or as many as there are; none if `n` is
 * negative. It holds no more than those while it reads.
 *
 * @example
 * ```ts
 * import { takeRight } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(takeRight([1, 2, 3], 2), [2, 3]);
 * assertEquals(takeRight([1, 2, 3], 0), []);
 * ```
 */
export function takeRight<T>(xs: Iterable<T>, n: number): T[] {
  check("take elements", xs, n);
  if (isIndexed(xs)) {
    const length = Math.min(n, xs.length);
    return Array.from({ length }, (_, i) => xs[xs.length - length + i]!);
  }
  const kept = new Deque<T>();
  for (const x of xs) if (kept.pushBack(x) > n) kept.popFront();
  return kept.toArray();
}

/**
 * A new array of all but the last `n` elements; all of them if `n` is negative.
 *
 * @example
 * ```ts
 * import { dropRight } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(dropRight([1, 2, 3], 2), [1]);
 * assertEquals(dropRight([1, 2, 3], 0), [1, 2, 3]);
 * ```
 */
export function dropRight<T>(xs: Iterable<T>, n: number): T[] {
  check("drop elements", xs, n);
  const values = Array.from(xs);
  return values.slice(0, Math.max(values.length - n, 0));
}

/**
 * Two new arrays: the first `n` elements, and the rest. A negative `n` acts as 0.
 *
 * @example
 * ```ts
 * import { splitAt } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(splitAt([1, 2, 3], 1), [[1], [2, 3]]);
 * ```
 */
export function splitAt<T>(xs: Iterable<T>, n: number): [T[], T[]] {
  check("split", xs, n);
  const values = Array.from(xs);
  return [values, values.splice(Math.max(n, 0))];
}
