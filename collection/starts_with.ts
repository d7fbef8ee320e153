import { checkInteger, checkIterable } from "../_core/check.ts";
import { lazily } from "./_lazy.ts";
import { Reader } from "./_reader.ts";
import { same } from "./_same.ts";
import { sameElements } from "./corresponds.ts";
import { takeRight } from "./take_right.ts";

const ACTION = "compare elements";

/**
 * Whether `xs`, less its first `offset` elements, starts with those of `prefix`.
 * It reads no further than it must, so either may be endless.
 *
 * @example
 * ```ts
 * import { range, startsWith } from "@tinyts/utils/collection";
 * import { assert } from "@std/assert";
 *
 * assert(startsWith(range(0, Infinity), [0, 1]));
 * assert(startsWith([7, 8, 9], [8], 1));
 * ```
 */
export function startsWith<T>(
  xs: Iterable<T>,
  prefix: Iterable<T>,
  offset = 0,
): boolean {
  checkIterable(ACTION, "xs", xs);
  checkIterable(ACTION, "prefix", prefix);
  checkInteger(ACTION, "offset", offset);
  const source = new Reader(xs);
  const wanted = new Reader(prefix);
  // A lazy iterator closes both sources on every way out.
  const [mismatch] = lazily([source, wanted], function* () {
    while (wanted.advance()) {
      while (offset > 0 && source.advance()) offset--;
      if (!source.advance() || !same(source.value, wanted.value)) yield true;
    }
  });
  return !mismatch;
}

/**
 * Whether `xs` ends with the elements of `suffix`.
 *
 * @example
 * ```ts
 * import { endsWith } from "@tinyts/utils/collection";
 * import { assert } from "@std/assert";
 *
 * assert(endsWith([7, 8, 9], [8, 9]));
 * ```
 */
export function endsWith<T>(xs: Iterable<T>, suffix: Iterable<T>): boolean {
  checkIterable(ACTION, "xs", xs);
  checkIterable(ACTION, "suffix", suffix);
  const wanted = Array.from(suffix);
  return sameElements(takeRight(xs, wanted.length), wanted);
}
