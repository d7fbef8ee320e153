// Argument checks. Every message reads "Cannot <action>: <name> must <rule>,
// received <value>", and nothing is formatted unless a check fails.
import { IllegalArgumentError } from "./errors.ts";
import { warnOfMisspelling } from "./misspelling.ts";

/** Describes a value briefly, without running any of its code. */
export function show(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(value.slice(0, 60)) +
      (value.length > 60 ? "..." : "");
  }
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (value instanceof Promise) return "a promise";
  if (Array.isArray(value)) return "an array";
  return value && typeof value === "object" ? "an object" : String(value);
}

/** The message of whatever was thrown, for a message of ours that wraps it. */
export function messageOf(thrown: unknown): string {
  const message = (thrown as { message?: unknown } | undefined)?.message;
  if (typeof message === "string") return message;
  return typeof thrown === "string" ? thrown : show(thrown);
}

export function badArgument(
  action: string,
  name: string,
  rule: string,
  value: unknown,
): IllegalArgumentError {
  const hint = value instanceof Promise && !rule.includes("function")
    ? " (missing `await`?)"
    : "";
  return new IllegalArgumentError(
    `Cannot ${action}: ${name} must ${rule}, received ${show(value)}${hint}`,
  );
}

/** A duration or a time: any number but `NaN`. */
export function checkSeconds(
  action: string,
  name: string,
  value: unknown,
): void {
  if (typeof value !== "number" || Number.isNaN(value)) {
    throw badArgument(action, name, "be a number of seconds", value);
  }
}

export function checkInteger(
  action: string,
  name: string,
  value: unknown,
  min: number = -Infinity,
): void {
  if (!Number.isSafeInteger(value)) {
    throw badArgument(action, name, "be an integer", value);
  }
  if ((value as number) < min) {
    throw badArgument(action, name, `be at least ${min}`, value);
  }
}

/** A size or a count that may be `Infinity`. */
export function checkBound(
  action: string,
  name: string,
  value: unknown,
  min: number,
): void {
  if (value !== Infinity) checkInteger(action, name, value, min);
}

export function checkString(
  action: string,
  name: string,
  value: unknown,
): void {
  if (typeof value !== "string") {
    throw badArgument(action, name, "be a string", value);
  }
}

export function checkBoolean(
  action: string,
  name: string,
  value: unknown,
): void {
  if (typeof value !== "boolean") {
    throw badArgument(action, name, "be true or false", value);
  }
}

export function checkFunction(
  action: string,
  name: string,
  value: unknown,
): void {
  if (typeof value !== "function") {
    const rule = value instanceof Promise
      ? "be a function (write `() => work()`, not `work()`)"
      : "be a function";
    throw badArgument(action, name, rule, value);
  }
}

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

/** Lets an unknown key pass, with a warning if it looks like one of `names`. */
export function checkOptions(
  action: string,
  value: unknown,
  names: readonly string[] = [],
): void {
  if (typeof value !== "object" || value === null) {
    throw badArgument(action, "options", "be an object", value);
  }
  if ("aborted" in value) {
    throw badArgument(action, "options", "not be a bare signal", value);
  }
  warnOfMisspelling(action, value, names);
}

/** Refuses an unknown key. Every new function uses this one. */
export function checkOnlyOptions(
  action: string,
  value: unknown,
  names: readonly string[],
): void {
  checkOptions(action, value);
  const stray = Object.keys(value as object).find((k) => !names.includes(k));
  if (stray !== undefined) {
    const rule = `be one of ${names.join(", ")}`;
    throw badArgument(action, "an option", rule, stray);
  }
}

/** An optional `AbortSignal`, from any realm. */
export function checkSignal(action: string, value: unknown): void {
  if (value === undefined) return;
  const signal = value as Partial<AbortSignal> | null;
  if (typeof signal?.aborted !== "boolean" || !signal.addEventListener) {
    const rule = value instanceof AbortController
      ? "be an AbortSignal (write `controller.signal`)"
      : "be an AbortSignal";
    throw badArgument(action, "signal", rule, value);
  }
}

export function checkPromise(action: string, value: unknown): void {
  if (!isPromiseLike(value)) {
    const rule = typeof value === "function"
      ? "be a promise (write `work()`, not `work`)"
      : "be a promise";
    throw badArgument(action, "promise", rule, value);
  }
}

export function isPromiseLike(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then ===
    "function";
}
