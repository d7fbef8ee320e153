import { checkIterableAndFunction } from "./_check.ts";
import { lazily } from "./_lazy.ts";
import { Reader } from "./_reader.ts";

/**
 * Gives `initial`, and then each intermediate result of reducing `xs` with `f`.
 *
 * @example
 * ```ts
 * import { scanLeft } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([...scanLeft([1, 2, 3], 0, (sum, x) => sum + x)], [0, 1, 3, 6]);
 * ```
 */
export function scanLeft<T, R>(
  xs: Iterable<T>,
  initial: R,
  f: (result: R, value: T) => R,
): IteratorObject<R, undefined> {
  checkIterableAndFunction("scan", xs, "f", f);
  const source = new Reader(xs);
  return lazily([source], function* () {
    let result = initial;
    yield result;
    while (source.advance()) yield result = f(result, source.value);
  });
}
