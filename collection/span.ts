import { Branch } from "./_branch.ts";
import { checkIterableAndFunction } from "./_check.ts";
import { lazily } from "./_lazy.ts";
import { closeAll, Reader } from "./_reader.ts";

/**
 * Splits `xs` before the first element that fails `test`. The halves can be
 * read in any order; reading the second first keeps the first in memory. `xs`
 * is closed once both have ended or been closed.
 *
 * @example
 * ```ts
 * import { span } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * const [small, rest] = span([1, 2, 9, 3], (x) => x < 5);
 * assertEquals([...rest], [9, 3]);
 * assertEquals([...small], [1, 2]);
 * ```
 */
export function span<T>(
  xs: Iterable<T>,
  test: (value: T) => unknown,
): [IteratorObject<T, undefined>, IteratorObject<T, undefined>] {
  checkIterableAndFunction("split", xs, "test", test);
  const source = new Reader(xs);
  const [first, second] = Branch.pair<T>(source);

  function* passing(): Generator<T, void> {
    try {
      while (source.advance()) {
        if (!test(source.value)) return second.keep(source.value);
        yield source.value;
      }
    } catch (error) {
      closeAll([source], [error]);
    }
  }
  // Both halves read this, so both learn of a failure of `test`.
  const prefix = new Reader(passing());

  return [
    lazily([first], function* () {
      while (first.isBehind || prefix.advance()) {
        yield first.isBehind ? first.take() : prefix.value;
      }
    }),
    lazily([second], function* () {
      while (prefix.advance()) first.keep(prefix.value);
      if (second.isBehind) yield second.take();
      while (source.advance()) yield source.value;
    }),
  ];
}
