import { assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { holds } from "./_support.ts";

/**
 * Runs random sequences of `operations` on what `start` gives. Each is called
 * with that and two small numbers, and may return `[actual, expected]`. So does
 * `observe`, which runs after each.
 */
export function checkModel(start, operations, observe) {
  const step = fc.tuple(
    fc.constantFrom(...Object.keys(operations)),
    fc.nat(40),
    fc.nat(40),
  );
  holds(fc.array(step, { maxLength: 60, size: "max" }), (steps) => {
    const state = start();
    for (const [name, a, b] of steps) {
      const outcome = operations[name](state, a, b);
      if (outcome !== undefined) assertEquals(...outcome);
      assertEquals(...observe(state));
    }
  });
}
