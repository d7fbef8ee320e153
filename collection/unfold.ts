import { badArgument, checkFunction } from "../_core/check.ts";
import { lazily } from "./_lazy.ts";

/**
 * Gives values made from a state: `f` returns a value and the next state, or
 * `undefined` to end.
 *
 * @example
 * ```ts
 * import { unfold } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * const bits = unfold(6, (n) => n > 0 ? [n % 2, n >> 1] : undefined);
 * assertEquals([...bits], [0, 1, 1]);
 * ```
 */
export function unfold<T, S>(
  state: S,
  f: (state: S) => readonly [value: T, next: S] | undefined,
): IteratorObject<T, undefined> {
  checkFunction("unfold", "f", f);
  return lazily([], function* () {
    for (let step; (step = f(state)) !== undefined;) {
      if (!Array.isArray(step) || step.length !== 2) {
        const rule = "return [value, next] or undefined";
        throw badArgument("unfold", "f", rule, step);
      }
      state = step[1];
      yield step[0];
    }
  });
}
