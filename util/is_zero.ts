import { badArgument } from "../_core/check.ts";
import { type DecimalLike, isDecimal } from "./decimal_like.ts";

/**
 * Whether a number, a bigint or a decimal object is zero, of either sign.
 *
 * @example
 * ```ts
 * import { isZero } from "@tinyts/utils/util";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([0, -0, 0n, 1e-300].map(isZero), [true, true, true, false]);
 * ```
 */
export function isZero(value: number | bigint | DecimalLike<unknown>): boolean {
  if (typeof value === "number") return value === 0;
  if (typeof value === "bigint") return value === 0n;
  if (isDecimal(value)) return value.cmp("0") === 0;
  const rule = "be a number, a bigint or a decimal";
  throw badArgument("test for zero", "value", rule, value);
}
