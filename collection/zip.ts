import { checkIterable } from "../_core/check.ts";
import { lazily } from "./_lazy.ts";
import { Reader } from "./_reader.ts";

/**
 * Pairs the elements of `xs` and `ys` until either ends, and closes the other.
 *
 * @example
 * ```ts
 * import { zip } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([...zip("ab", [1, 2, 3])], [["a", 1], ["b", 2]]);
 * ```
 */
export function zip<A, B>(
  xs: Iterable<A>,
  ys: Iterable<B>,
): IteratorObject<[A, B], undefined> {
  checkIterable("zip", "xs", xs);
  checkIterable("zip", "ys", ys);
  const left = new Reader(xs);
  const right = new Reader(ys);
  return lazily<[A, B]>([left, right], function* () {
    while (left.advance() && right.advance()) yield [left.value, right.value];
  });
}

/**
 * Pairs the elements of `xs` and `ys` until both end, padding the shorter with
 * `missingX` or `missingY`.
 *
 * @example
 * ```ts
 * import { zipAll } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([...zipAll("a", [1, 2], "?", 0)], [["a", 1], ["?", 2]]);
 * ```
 */
export function zipAll<A, B, X = A, Y = B>(
  xs: Iterable<A>,
  ys: Iterable<B>,
  missingX: X,
  missingY: Y,
): IteratorObject<[A | X, B | Y], undefined> {
  checkIterable("zip", "xs", xs);
  checkIterable("zip", "ys", ys);
  const left = new Reader(xs);
  const right = new Reader(ys);
  return lazily<[A | X, B | Y]>([left, right], function* () {
    while (true) {
      const hasX = left.advance();
      const hasY = right.advance();
      if (!hasX && !hasY) return;
      yield [hasX ? left.value : missingX, hasY ? right.value : missingY];
    }
  });
}

/**
 * Pairs each element with its index, which comes second.
 *
 * @example
 * ```ts
 * import { zipWithIndex } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([...zipWithIndex("ab")], [["a", 0], ["b", 1]]);
 * ```
 */
export function zipWithIndex<T>(
  xs: Iterable<T>,
): IteratorObject<[T, number], undefined> {
  checkIterable("zip", "xs", xs);
  const source = new Reader(xs);
  return lazily<[T, number]>([source], function* () {
    for (let index = 0; source.advance(); index++) yield [source.value, index];
  });
}
