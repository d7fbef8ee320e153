import { badArgument } from "../_core/check.ts";

/**
 * Whether `n` is an even integer. A fraction, `NaN` and the infinities are
 * neither even nor odd.
 *
 * @example
 * ```ts
 * import { isEven } from "@tinyts/utils/util";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([-2, -1, 0, 0.5, 4n].filter(isEven), [-2, 0, 4n]);
 * ```
 */
export function isEven(n: number | bigint): boolean {
  return remainder(n) === 0;
}

/**
 * Whether `n` is an odd integer.
 *
 * @example
 * ```ts
 * import { isOdd } from "@tinyts/utils/util";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([-2, -1, 0, 0.5, 3n].filter(isOdd), [-1, 3n]);
 * ```
 */
export function isOdd(n: number | bigint): boolean {
  return remainder(n) === 1;
}

function remainder(n: number | bigint): number {
  if (typeof n === "number") return Math.abs(n % 2);
  if (typeof n === "bigint") return Number(n & 1n);
  throw badArgument("test parity", "n", "be a number or a bigint", n);
}
