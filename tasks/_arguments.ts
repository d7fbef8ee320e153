import {
  badArgument,
  checkBound,
  checkFunction,
  checkOnlyOptions,
  checkSeconds,
  checkSignal,
  isPromiseLike,
} from "../_core/check.ts";
import { checkSource } from "../_core/source.ts";
import type { ConcurrencyOptions, ConcurrentMapOptions } from "./options.ts";

/** Checks the shared options. `names` are the function's own. */
export function checkGroupOptions(
  action: string,
  options: ConcurrencyOptions,
  names: readonly string[] = [],
): void {
  checkOnlyOptions(action, options, [...names, "signal", "totalTimeout"]);
  const { concurrency = Infinity, totalTimeout = Infinity, signal } = options;
  checkBound(action, "concurrency", concurrency, 1);
  checkSeconds(action, "totalTimeout", totalTimeout);
  checkSignal(action, signal);
}

export function checkMap(
  action: string,
  source: unknown,
  fn: unknown,
  options: ConcurrentMapOptions | undefined,
): void {
  checkSource(action, "source", source);
  checkFunction(action, "fn", fn);
  if (options !== undefined) {
    checkGroupOptions(action, options, ["concurrency", "progress"]);
  }
  const { concurrency, progress = false } = options ?? {};
  if (concurrency === undefined) {
    const rule = "be given, as in `{ concurrency: 8 }`";
    throw badArgument(action, "concurrency", rule, concurrency);
  }
  if (typeof progress !== "boolean" && typeof progress !== "function") {
    throw badArgument(action, "progress", "be true or a function", progress);
  }
}

type Code = () => unknown;

/** The functions of an iterable, which is read once. */
export function listOf(action: string, codes: unknown): Code[] {
  if (!isList(codes)) {
    throw badArgument(action, "codes", "be an array of functions", codes);
  }
  return checked(action, [...codes]);
}

/** A copy of an iterable or a record of functions. */
export function shapeOf(action: string, codes: unknown): Record<string, Code> {
  if (isList(codes)) return checked(action, [...codes]) as never;
  if (
    typeof codes !== "object" || codes === null || isPromiseLike(codes) ||
    Symbol.asyncIterator in codes
  ) {
    const rule = "be an array or a record of functions";
    throw badArgument(action, "codes", rule, codes);
  }
  return checked(action, { ...codes }) as never;
}

/** The keys of an array, or of a copy of a record, whose symbols count too. */
export function keysOf<T extends object>(codes: T): (keyof T)[] {
  const keys = Array.isArray(codes)
    ? [...codes.keys()]
    : Reflect.ownKeys(codes);
  return keys as (keyof T)[];
}

function isList(value: unknown): value is Iterable<Code> {
  return typeof value === "object" && value !== null &&
    Symbol.iterator in value;
}

function checked<T extends object>(action: string, codes: T): T {
  for (const key of keysOf(codes)) {
    const code = codes[key];
    if (typeof code === "function") continue;
    const name = String(key);
    checkFunction(
      action,
      `codes${Array.isArray(codes) ? `[${name}]` : `.${name}`}`,
      code,
    );
  }
  return codes;
}
