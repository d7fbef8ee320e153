import { badArgument, checkFunction, checkIterable } from "../_core/check.ts";
import { NoSuchElementError } from "../_core/errors.ts";

/** The usual pair: something to read, and a function to apply to it. */
export function checkIterableAndFunction(
  action: string,
  xs: unknown,
  name: string,
  f: unknown,
): void {
  checkIterable(action, "xs", xs);
  checkFunction(action, name, f);
}

export function noElement(action: string, what: string): NoSuchElementError {
  return new NoSuchElementError(`Cannot ${action}: the ${what} is empty`);
}

/** Refuses `new Stack(xs)`, written after `new Set(xs)`: it would drop `xs`. */
export function checkNoElements(
  noun: string,
  className: string,
  value: unknown,
): void {
  if (value !== undefined) {
    const rule = `go to ${className}.from, not to the constructor`;
    throw badArgument(`create ${noun}`, "elements", rule, value);
  }
}

/** Checks a constructor's comparator, and helps whoever wrote `new TreeSet(xs)`. */
export function checkCompare(
  noun: string,
  className: string,
  compare: unknown,
): void {
  if (typeof compare !== "function") {
    const rule = `be a function (elements go to ${className}.from)`;
    throw badArgument(`create ${noun}`, "compare", rule, compare);
  }
}
