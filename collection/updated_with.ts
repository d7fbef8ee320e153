import { checkInteger, checkIterable } from "../_core/check.ts";
import { checkIterableAndFunction } from "./_check.ts";

/**
 * A new array in which `f` has replaced the element at `index`, or removed it
 * by returning `undefined`. An index out of range, or negative, changes nothing.
 *
 * @example
 * ```ts
 * import { updatedWith } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * const takeOne = (n: number) => n > 1 ? n - 1 : undefined;
 * assertEquals(updatedWith([3, 1], 0, takeOne), [2, 1]);
 * assertEquals(updatedWith([3, 1], 1, takeOne), [3]);
 * ```
 */
export function updatedWith<T>(
  xs: Iterable<T>,
  index: number,
  f: (value: T) => T | undefined,
): T[] {
  checkIterableAndFunction("update", xs, "f", f);
  checkInteger("update", "index", index);
  const result = Array.from(xs);
  if (index < 0 || index >= result.length) return result;
  const value = f(result[index]!);
  if (value === undefined) result.splice(index, 1);
  else result[index] = value;
  return result;
}

/**
 * A new array without the element at `index`. An index out of range, or
 * negative, changes nothing.
 *
 * @example
 * ```ts
 * import { deleted } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(deleted(["a", "b", "c"], 1), ["a", "c"]);
 * ```
 */
export function deleted<T>(xs: Iterable<T>, index: number): T[] {
  checkIterable("delete", "xs", xs);
  checkInteger("delete", "index", index);
  return updatedWith(xs, index, () => undefined);
}
