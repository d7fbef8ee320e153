import { checkOnlyOptions, checkString } from "../_core/check.ts";
import { warnOfMisspelling } from "../_core/misspelling.ts";

/**
 * The last argument of every synchronizer's constructor.
 *
 * @example
 * ```ts
 * import { Mutex, type NameOptions } from "@tinyts/utils/sync";
 * import { assertFalse } from "@std/assert";
 *
 * const options: NameOptions = { name: "accounts" };
 * assertFalse(new Mutex(options).isLocked);
 * ```
 */
export interface NameOptions {
  /** What dumps and timeouts call it. */
  name?: string;
}

/** Checks the options, and gives the name. */
export function nameIn(
  action: string,
  options: NameOptions,
): string | undefined {
  checkOnlyOptions(action, options, ["name"]);
  if (options.name !== undefined) checkString(action, "name", options.name);
  return options.name;
}

/**
 * The same for a class whose extra arguments have always been ignored, as in
 * `new Semaphore(1, true)` from Java.
 */
export function lenientNameIn(
  action: string,
  options: unknown,
): string | undefined {
  if (typeof options !== "object" || options === null) return undefined;
  warnOfMisspelling(action, options, ["name"]);
  const { name } = options as NameOptions;
  return nameIn(action, { name });
}
