import { badArgument } from "../_core/check.ts";
import { type DecimalLike, isDecimal } from "./decimal_like.ts";
import { isOdd } from "./parity.ts";

/**
 * `base` to the power of a non-negative integer, in the type of `base`.
 * `pow(0, 0)` is 1.
 *
 * @example
 * ```ts
 * import { pow } from "@tinyts/utils/util";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pow(-2, 3), -8);
 * assertEquals(pow(10n, 20), 100_000_000_000_000_000_000n);
 * ```
 */
export function pow(base: number, exponent: number | bigint): number;
/** The exact power of a bigint. */
export function pow(base: bigint, exponent: number | bigint): bigint;
/** The power of a decimal object, at its library's precision. */
export function pow<T extends DecimalLike<T>>(
  base: T,
  exponent: number | bigint,
): T;
export function pow(base: unknown, exponent: number | bigint): unknown {
  const action = "raise to a power";
  const isInteger = typeof exponent === "bigint" || Number.isInteger(exponent);
  if (!isInteger || exponent < 0) {
    throw badArgument(
      action,
      "exponent",
      "be a non-negative integer",
      exponent,
    );
  }
  if (typeof base === "bigint") return base ** BigInt(exponent);
  if (typeof base === "number") {
    if (exponent <= Number.MAX_SAFE_INTEGER) return base ** Number(exponent);
    // As a number, such an exponent is even, or infinite.
    const even = Math.min(Number(exponent), Number.MAX_VALUE);
    return base ** even * (isOdd(exponent) ? Math.sign(base) : 1);
  }
  if (!isDecimal(base)) {
    throw badArgument(
      action,
      "base",
      "be a number, a bigint or a decimal",
      base,
    );
  }
  if (exponent > Number.MAX_SAFE_INTEGER) {
    throw badArgument(
      action,
      "exponent",
      "be under 2^53 for a decimal",
      exponent,
    );
  }
  return base.pow(Number(exponent));
}
