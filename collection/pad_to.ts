import { badArgument, checkInteger, checkIterable } from "../_core/check.ts";

/**
 * A new array of the elements, and then `padding` until it is `length` long. It
 * cuts nothing from one that is longer.
 *
 * @example
 * ```ts
 * import { padTo } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(padTo([1, 2], 4, 0), [1, 2, 0, 0]);
 * ```
 */
export function padTo<T, U = T>(
  xs: Iterable<T>,
  length: number,
  padding: U,
): (T | U)[] {
  checkIterable("pad", "xs", xs);
  checkInteger("pad", "length", length);
  if (length >= 2 ** 32) {
    throw badArgument("pad", "length", "fit an array", length);
  }
  const values: (T | U)[] = Array.from(xs);
  while (values.length < length) values.push(padding);
  return values;
}
