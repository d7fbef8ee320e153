import { checkIterableAndFunction } from "./_check.ts";
import { lazily } from "./_lazy.ts";
import { Reader } from "./_reader.ts";

/** Gives the leading elements that pass a type guard, narrowed by it. */
export function takeWhile<T, U extends T>(
  xs: Iterable<T>,
  test: (value: T) => value is U,
): IteratorObject<U, undefined>;
/**
 * Gives the elements before the first that fails `test`, and then closes `xs`.
 *
 * @example
 * ```ts
 * import { takeWhile } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([...takeWhile([1, 2, 9, 3], (x) => x < 5)], [1, 2]);
 * ```
 */
export function takeWhile<T>(
  xs: Iterable<T>,
  test: (value: T) => unknown,
): IteratorObject<T, undefined>;
export function takeWhile<T>(
  xs: Iterable<T>,
  test: (value: T) => unknown,
): IteratorObject<T, undefined> {
  checkIterableAndFunction("take elements", xs, "test", test);
  const source = new Reader(xs);
  return lazily([source], function* () {
    while (source.advance() && test(source.value)) yield source.value;
  });
}
