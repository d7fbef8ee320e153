import { badArgument } from "../_core/check.ts";

/**
 * Returns `value`, or throws `IllegalArgumentError` if it is `null` or
 * `undefined`.
 *
 * @example
 * ```ts
 * import { checkNonNull } from "@tinyts/utils/assertions";
 * import { assertEquals } from "@std/assert";
 *
 * const ports = new Map([["http", 80]]);
 * const port: number = checkNonNull(ports.get("http"), "port");
 * assertEquals(port, 80);
 * ```
 */
export function checkNonNull<T>(value: T, name = "value"): NonNullable<T> {
  if (value === null || value === undefined) {
    throw badArgument("continue", name, "not be null or undefined", value);
  }
  return value;
}
