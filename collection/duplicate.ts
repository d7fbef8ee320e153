import { checkIterable } from "../_core/check.ts";
import { Branch } from "./_branch.ts";
import { lazily } from "./_lazy.ts";
import { Reader } from "./_reader.ts";

/**
 * Gives two iterators over `xs`, which is read once. Only the elements between
 * the two are in memory. `xs` is closed once both are.
 *
 * @example
 * ```ts
 * import { duplicate, range } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * const [one, other] = duplicate(range(1, 4));
 * assertEquals([Math.min(...one), Math.max(...other)], [1, 3]);
 * ```
 */
export function duplicate<T>(
  xs: Iterable<T>,
): [IteratorObject<T, undefined>, IteratorObject<T, undefined>] {
  checkIterable("duplicate", "xs", xs);
  const source = new Reader(xs);
  const copy = (own: Branch<T>, other: Branch<T>) =>
    lazily([own], function* () {
      while (true) {
        while (own.isBehind) yield own.take();
        if (!source.advance()) return;
        other.keep(source.value);
        yield source.value;
      }
    });
  const [left, right] = Branch.pair<T>(source);
  return [copy(left, right), copy(right, left)];
}
