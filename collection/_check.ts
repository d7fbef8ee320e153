import { badArgument, checkFunction } from "../lang/_check.ts";
import { NoSuchElementError } from "../lang/errors.ts";

export function checkIterable(
  action: string,
  name: string,
  value: unknown,
): void {
  const iterable = value as Partial<Iterable<unknown>> | undefined;
  if (typeof iterable?.[Symbol.iterator] !== "function") {
    throw badArgument(action, name, "be a synchronous iterable", value);
  }
}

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
