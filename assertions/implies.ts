/**
 * Logical implication: false only if `premise` holds and `conclusion` does not.
 * A function as `conclusion` is called only when `premise` holds.
 *
 * @example
 * ```ts
 * import { implies } from "@tinyts/utils/assertions";
 * import { assert } from "@std/assert";
 *
 * const names: string[] = [];
 * assert(implies(names.length > 0, () => names[0]!.startsWith("A")));
 * ```
 */
export function implies(
  premise: boolean,
  conclusion: boolean | (() => boolean),
): boolean {
  if (!premise) return true;
  return Boolean(typeof conclusion === "function" ? conclusion() : conclusion);
}
