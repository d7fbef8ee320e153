import { checkInteger, checkIterable } from "../_core/check.ts";
import { Reader } from "./_reader.ts";
import { same } from "./_same.ts";

/**
 * The first index, `from` or later, at which `xs` contains `slice`, or -1. It
 * takes linear time and reads no further than the end of the match.
 *
 * @example
 * ```ts
 * import { indexOfSlice } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(indexOfSlice([1, 2, 1, 2, 3], [1, 2, 3]), 2);
 * ```
 */
export function indexOfSlice<T>(
  xs: Iterable<T>,
  slice: Iterable<T>,
  from = 0,
): number {
  checkIterable("find slice", "xs", xs);
  checkIterable("find slice", "slice", slice);
  checkInteger("find slice", "from", from);
  const pattern = Array.from(slice);

  // Knuth, Morris and Pratt: when a match of length n cannot go on, the longest
  // shorter one that ends at the same place has length `fallback[n]`.
  const fallback = [0, 0];
  function extend(length: number, value: T): number {
    while (length > 0 && !same(pattern[length], value)) {
      length = fallback[length]!;
    }
    return same(pattern[length], value) ? length + 1 : 0;
  }
  for (let n = 1; n < pattern.length; n++) {
    fallback.push(extend(fallback[n]!, pattern[n]!));
  }

  const source = new Reader(xs);
  let read = 0;
  for (let matched = 0; read < from || matched < pattern.length; read++) {
    if (!source.advance()) return -1;
    if (read >= from) matched = extend(matched, source.value);
  }
  source.close();
  return read - pattern.length;
}
