import { checkBound, checkIterable } from "../_core/check.ts";
import { lazily } from "./_lazy.ts";
import { Reader } from "./_reader.ts";

/**
 * Gives windows of `size` elements, each starting `step` after the last. A
 * shorter window comes at the end if it has an element that no other had, so an
 * input shorter than `size` gives one window, and an empty one gives none.
 *
 * @example
 * ```ts
 * import { sliding } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([...sliding([1, 2, 3], 2)], [[1, 2], [2, 3]]);
 * assertEquals([...sliding([1, 2, 3, 4], 3, 2)], [[1, 2, 3], [3, 4]]);
 * ```
 */
export function sliding<T>(
  xs: Iterable<T>,
  size: number,
  step = 1,
): IteratorObject<T[], undefined> {
  checkIterable("group", "xs", xs);
  checkBound("group", "size", size, 1);
  checkBound("group", "step", step, 1);
  const source = new Reader(xs);
  return lazily([source], function* () {
    let window: T[] = [];
    while (true) {
      const kept = window.length;
      while (window.length < size && source.advance()) {
        window.push(source.value);
      }
      if (window.length === kept) return;
      // Copied first: the caller may change the window that it is given.
      const overlap = window.slice(step);
      yield window;
      window = overlap;
      for (let at = size; at < step && source.advance();) at++;
    }
  });
}

/**
 * Cuts `xs` into arrays of `size` elements. The last may be shorter.
 *
 * @example
 * ```ts
 * import { grouped } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([...grouped([1, 2, 3], 2)], [[1, 2], [3]]);
 * ```
 */
export function grouped<T>(
  xs: Iterable<T>,
  size: number,
): IteratorObject<T[], undefined> {
  return sliding(xs, size, size);
}
