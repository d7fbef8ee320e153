import { checkIterable } from "../_core/check.ts";
import { None, type Option, Some } from "../lang/option.ts";
import { noElement } from "./_check.ts";
import { isIndexed } from "./_indexed.ts";

const ACTION = "get the last element";

// An array of the last element, or an empty one.
function tailEnd<T>(xs: Iterable<T>): T[] {
  checkIterable(ACTION, "xs", xs);
  if (isIndexed(xs)) return xs.length > 0 ? [xs[xs.length - 1]!] : [];
  const found: T[] = [];
  for (const x of xs) found[0] = x;
  return found;
}

/**
 * The last element, or `NoSuchElementError`. Constant time on an array.
 *
 * @example
 * ```ts
 * import { last } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(last(new Set(["a", "b"])), "b");
 * ```
 */
export function last<T>(xs: Iterable<T>): T {
  const found = tailEnd(xs);
  if (found.length === 0) throw noElement(ACTION, "collection");
  return found[0]!;
}

/**
 * The last element, or `None`. Constant time on an array.
 *
 * @example
 * ```ts
 * import { lastOption } from "@tinyts/utils/collection";
 * import { assert } from "@std/assert";
 *
 * assert(lastOption([1, 0]).contains(0));
 * assert(lastOption([]).isEmpty);
 * ```
 */
export function lastOption<T>(xs: Iterable<T>): Option<T> {
  const found = tailEnd(xs);
  return found.length === 0 ? None : Some(found[0]!);
}
