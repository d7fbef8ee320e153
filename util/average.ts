import { badArgument, checkInteger, checkIterable } from "../_core/check.ts";
import { mean } from "./_mean.ts";
import { type DecimalLike, isDecimal } from "./decimal_like.ts";

/**
 * The mean of `values` without the `ignoredPairs` lowest and as many highest,
 * or 0 when nothing is left. The sum neither overflows nor loses small values
 * beside large ones. A `NaN` has no rank, so it is never one of those ignored.
 *
 * @example
 * ```ts
 * import { average } from "@tinyts/utils/util";
 * import { assertEquals } from "@std/assert";
 *
 * const marks = [12, 1, 7, 11, 14, 9];
 * assertEquals(average(marks), 9);
 * assertEquals(average(marks, 1), 9.75);
 * ```
 */
export function average(
  values: Iterable<number>,
  ignoredPairs?: number,
): number;
/** The mean of one or more decimal objects, at their library's precision. */
export function average<T extends DecimalLike<T>>(
  values: readonly [T, ...T[]],
  ignoredPairs?: number,
): T;
/** The mean of decimal objects; the number 0 if `values` is empty. */
export function average<T extends DecimalLike<T>>(
  values: Iterable<T>,
  ignoredPairs?: number,
): T | 0;
export function average<T extends DecimalLike<T>>(
  values: Iterable<number | T>,
  ignoredPairs = 0,
): number | T {
  checkIterable("average", "values", values);
  checkInteger("average", "ignoredPairs", ignoredPairs, 0);
  const all = [...values];
  const areDecimals = isDecimal(all[0]);
  for (const value of all) {
    if (areDecimals ? isDecimal(value) : typeof value === "number") continue;
    const rule = "be all numbers or all decimals";
    throw badArgument("average", "values", rule, value);
  }
  return areDecimals
    ? ofDecimals(all as T[], ignoredPairs)
    : ofNumbers(new Float64Array(all as number[]), ignoredPairs);
}

function ofNumbers(values: Float64Array, pairs: number): number {
  if (values.length <= 2 * pairs) return 0;
  if (pairs === 0) return mean(values);
  return values.includes(NaN)
    ? NaN
    : mean(values.sort().subarray(pairs, -pairs));
}

function ofDecimals<T extends DecimalLike<T>>(values: T[], pairs: number): T {
  if (values.length <= 2 * pairs) {
    // A zero of the same class, even from an infinite value.
    const one = values[0]!.pow(0);
    return one.minus(one);
  }
  if (pairs > 0) {
    const notANumber = values.find((value) => Number.isNaN(value.cmp(value)));
    if (notANumber !== undefined) return notANumber;
    values = values.sort((a, b) => a.cmp(b)).slice(pairs, -pairs);
  }
  const sum = values.reduce((total, value) => total.plus(value));
  return sum.div(String(values.length));
}
