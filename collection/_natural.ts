import { badArgument, show } from "../_core/check.ts";
import { IllegalArgumentError } from "../_core/errors.ts";

export type Compare<T> = (a: T, b: T) => number;

/** The comparator behind `Ordering.natural`. */
export function natural(a: unknown, b: unknown): number {
  // Kept small, so that the engine inlines it into a heap or a tree.
  return typeof a === "number" && typeof b === "number"
    ? compareNumbers(a, b)
    : compareOthers(a, b);
}

/** `NaN` is last, and equal to itself. */
export function compareNumbers(a: number | bigint, b: number | bigint): number {
  return a < b ? -1 : a > b ? 1 : +(a !== a) - +(b !== b);
}

function compareOthers(a: unknown, b: unknown): number {
  if (typeof a === "string" && typeof b === "string") {
    return a < b ? -1 : a === b ? 0 : 1;
  }
  if (isNumeric(a) && isNumeric(b)) return compareNumbers(a, b);
  if (typeof a === "boolean" && typeof b === "boolean") return +a - +b;
  if (Array.isArray(a) && Array.isArray(b)) {
    for (let i = 0; i < a.length && i < b.length; i++) {
      const order = natural(a[i], b[i]);
      if (order !== 0) return order;
    }
    return compareNumbers(a.length, b.length);
  }
  if (isDate(a) && isDate(b)) return compareNumbers(+a, +b);
  throw new IllegalArgumentError(
    "Cannot compare without a comparator: values must be both numbers, " +
      `strings, booleans, dates or arrays, received ${show(a)} and ${show(b)}`,
  );
}

function isNumeric(value: unknown): value is number | bigint {
  return typeof value === "number" || typeof value === "bigint";
}

// Not `instanceof`, which fails across realms and under fake timers.
function isDate(value: unknown): value is Date {
  return Object.prototype.toString.call(value) === "[object Date]";
}

/**
 * Tries `compare` on the first value of a collection, which nothing else is
 * compared with. That refuses a value with no order before it gets in, and a
 * comparator such as `(a, b) => a > b` before it misplaces anything.
 */
export function checkComparable<T>(
  action: string,
  compare: (a: T, b: T) => number,
  value: T,
): void {
  const order = compare(value, value);
  if (typeof order !== "number") {
    throw badArgument(action, "compare", "return a number", order);
  }
}

/**
 * Checks a comparator's result. `a === b ? 0 : a > b` passes `checkComparable`,
 * and then calls half of all pairs a tie.
 */
export function toOrder(order: unknown): number {
  return typeof order === "number" ? order : fromBigint(order);
}

// `a.big - b.big || a.id - b.id` orders well, whatever its type says.
function fromBigint(order: unknown): number {
  if (typeof order === "bigint") return Number(order);
  throw badArgument("compare", "compare", "return a number", order);
}
