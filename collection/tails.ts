import { checkIterable } from "../_core/check.ts";
import { lazily } from "./_lazy.ts";
import { Reader } from "./_reader.ts";

function shrinking<T>(
  action: string,
  xs: Iterable<T>,
  without: (values: T[], count: number) => T[],
): IteratorObject<T[], undefined> {
  checkIterable(action, "xs", xs);
  const source = new Reader(xs);
  return lazily([source], function* () {
    const values = source.rest();
    for (let n = 0; n <= values.length; n++) yield without(values, n);
  });
}

/**
 * Gives each suffix as a new array, from the whole to the empty one. The first
 * step reads all of `xs`.
 *
 * @example
 * ```ts
 * import { tails } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([...tails([1, 2])], [[1, 2], [2], []]);
 * ```
 */
export function tails<T>(xs: Iterable<T>): IteratorObject<T[], undefined> {
  return shrinking("list suffixes", xs, (values, n) => values.slice(n));
}

/**
 * Gives each prefix as a new array, from the whole to the empty one. The first
 * step reads all of `xs`.
 *
 * @example
 * ```ts
 * import { inits } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([...inits([1, 2])], [[1, 2], [1], []]);
 * ```
 */
export function inits<T>(xs: Iterable<T>): IteratorObject<T[], undefined> {
  return shrinking(
    "list prefixes",
    xs,
    (values, n) => values.slice(0, values.length - n),
  );
}
