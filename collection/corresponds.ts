import { checkFunction, checkIterable } from "../_core/check.ts";
import { closeAll, Reader } from "./_reader.ts";
import { same } from "./_same.ts";

/**
 * Whether `xs` and `ys` are as long as each other and each pair passes `test`.
 * It stops at the first difference.
 *
 * @example
 * ```ts
 * import { corresponds } from "@tinyts/utils/collection";
 * import { assert } from "@std/assert";
 *
 * assert(corresponds(["a", "bc"], [1, 2], (word, n) => word.length === n));
 * ```
 */
export function corresponds<A, B>(
  xs: Iterable<A>,
  ys: Iterable<B>,
  test: (x: A, y: B) => unknown,
): boolean {
  checkIterable("compare elements", "xs", xs);
  checkIterable("compare elements", "ys", ys);
  checkFunction("compare elements", "test", test);
  const left = new Reader(xs);
  const right = new Reader(ys);
  const errors: unknown[] = [];
  try {
    while (left.advance()) {
      if (!right.advance() || !test(left.value, right.value)) return false;
    }
    return !right.advance();
  } catch (error) {
    errors.push(error);
    throw error;
  } finally {
    closeAll([left, right], errors);
  }
}

/**
 * Whether `xs` and `ys` have the same elements in the same order, compared as
 * by `includes`. It stops at the first difference.
 *
 * @example
 * ```ts
 * import { range, sameElements } from "@tinyts/utils/collection";
 * import { assert } from "@std/assert";
 *
 * assert(sameElements(new Set([0, 1, 2]), range(0, 3)));
 * ```
 */
export function sameElements<T>(xs: Iterable<T>, ys: Iterable<T>): boolean {
  return corresponds(xs, ys, same);
}
