import { badArgument } from "../_core/check.ts";

/**
 * The base-2 logarithm of a positive integer, rounded down. It is exact where
 * `Math.floor(Math.log2(n))` is not.
 *
 * @example
 * ```ts
 * import { log2 } from "@tinyts/utils/util";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([1, 7, 8, 2 ** 53 - 1, 2n ** 62n].map(log2), [0, 2, 3, 52, 62]);
 * ```
 */
export function log2(n: number | bigint): number {
  if ((typeof n !== "bigint" && !Number.isInteger(n)) || n < 1) {
    throw badArgument("take logarithm", "n", "be a positive integer", n);
  }
  if (n < 2 ** 32) return 31 - Math.clz32(Number(n));
  const digits = BigInt(n).toString(16);
  return 4 * (digits.length - 1) + log2(parseInt(digits[0]!, 16));
}
