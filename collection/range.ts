import { badArgument } from "../_core/check.ts";
import { lazily } from "./_lazy.ts";

/**
 * Counts from `from` by `step`, stopping before `until`, which may be infinite.
 * Element `i` is `from + i * step`, so rounding errors do not add up.
 *
 * @example
 * ```ts
 * import { range } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([...range(0, 3)], [0, 1, 2]);
 * assertEquals([...range(10, 0, -5)], [10, 5]);
 * ```
 */
export function range(
  from: number,
  until: number,
  step = 1,
): IteratorObject<number, undefined> {
  if (!Number.isFinite(from)) {
    throw badArgument("create range", "from", "be a finite number", from);
  }
  if (typeof until !== "number" || Number.isNaN(until)) {
    throw badArgument("create range", "until", "be a number", until);
  }
  if (!Number.isFinite(step) || step === 0) {
    throw badArgument("create range", "step", "be finite and not 0", step);
  }
  return lazily([], function* () {
    let value = from;
    for (let i = 1; step > 0 ? value < until : value > until; i++) {
      yield value;
      value = from + i * step;
    }
  });
}
