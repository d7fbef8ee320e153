import { badArgument } from "../_core/check.ts";
import { mayWarn, type WarningCode } from "../_core/warning.ts";

/**
 * Silences one kind of `TinytsWarning` for the rest of the process.
 *
 * @example
 * ```ts
 * import { ignoreWarning, sleep } from "@tinyts/utils";
 * import { assert } from "@std/assert";
 *
 * ignoreWarning("UNKNOWN_OPTION");
 * const shared = { start: undefined, state: "meant for someone else" };
 * assert(await sleep(0, shared));
 * ```
 */
export function ignoreWarning(code: WarningCode): void {
  if (typeof code !== "string" || !Object.hasOwn(mayWarn, code)) {
    const rule = `be one of ${Object.keys(mayWarn).join(", ")}`;
    throw badArgument("ignore warning", "code", rule, code);
  }
  mayWarn[code] = false;
}
