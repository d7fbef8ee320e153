import { checkIterableAndFunction } from "./_check.ts";
import { lazily } from "./_lazy.ts";
import { Reader } from "./_reader.ts";

/**
 * Gives the elements from the first that fails `test` on.
 *
 * @example
 * ```ts
 * import { dropWhile } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([...dropWhile([1, 2, 9, 3], (x) => x < 5)], [9, 3]);
 * ```
 */
export function dropWhile<T>(
  xs: Iterable<T>,
  test: (value: T) => unknown,
): IteratorObject<T, undefined> {
  checkIterableAndFunction("drop elements", xs, "test", test);
  const source = new Reader(xs);
  return lazily([source], function* () {
    let isDropping = true;
    while (source.advance()) {
      isDropping &&= Boolean(test(source.value));
      if (!isDropping) yield source.value;
    }
  });
}
