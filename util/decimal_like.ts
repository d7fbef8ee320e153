/**
 * The methods that `average`, `isZero` and `pow` use on a decimal object, such
 * as a `Decimal` of decimal.js or a `Big` of big.js. Constants are passed as
 * strings, which big.js takes in its strict mode too.
 */
export interface DecimalLike<T> {
  /** The sum. */
  plus(other: T): T;
  /** The difference. */
  minus(other: T): T;
  /** The quotient. */
  div(divisor: string): T;
  /** The power. */
  pow(exponent: number): T;
  /** Negative, zero or positive, as this is less, equal or greater. */
  cmp(other: T | string): number;
}

export function isDecimal<T>(value: unknown): value is DecimalLike<T> {
  const methods = value as Partial<DecimalLike<T>> | null | undefined;
  return typeof methods?.plus === "function" &&
    typeof methods.minus === "function" &&
    typeof methods.div === "function" &&
    typeof methods.pow === "function" &&
    typeof methods.cmp === "function";
}
