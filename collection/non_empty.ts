import { checkIterable } from "../_core/check.ts";

/**
 * Whether `collection` has an element. It asks `size` if there is one, and
 * otherwise reads one element and closes the iterator.
 *
 * @example
 * ```ts
 * import { nonEmpty, range } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([nonEmpty(range(0, Infinity)), nonEmpty("")], [true, false]);
 * ```
 */
export function nonEmpty(collection: Iterable<unknown>): boolean {
  checkIterable("look for an element", "collection", collection);
  const { size } = collection as { size?: unknown };
  if (typeof size === "number") return size > 0;
  for (const _ of collection) return true;
  return false;
}
