import { assert, assertEquals, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import { average, IllegalArgumentError } from "@tinyts/utils";
import { fixed } from "./_decimal.ts";

const marks = Object.freeze([12, 1, 7, 11, 14, 9]);
const means = [9, 9.75, 10, 0, 0];
const MAX = Number.MAX_VALUE;

Deno.test("average ignores pairs of extremes, and is 0 of nothing", () => {
  assertEquals(means.map((_, pairs) => average(marks, pairs)), means);
  assertEquals(average([]), 0);
  assertEquals(average(marks.values()), 9);
  const typed = Float64Array.from(marks);
  assertEquals([average(typed, 1), [...typed]], [9.75, marks]);
});

Deno.test("average neither overflows, underflows nor cancels", () => {
  assertEquals(average([0.1, 0.1, 0.1]), 0.1);
  assertEquals(average([1e100, 1e50, 5, -1e50, -1e100]), 1);
  assertEquals(average([MAX, MAX, MAX]), MAX);
  assertEquals(average([MAX, MAX, -MAX, -MAX, 10]), 2);
  assertEquals(average([5e-324, 5e-324, 5e-324]), 5e-324);
  assertEquals(average(new Array(300_000).fill(0.1)), 0.1);
});

Deno.test("average passes on NaN and infinities that it keeps", () => {
  assertEquals(average([-MAX, -MAX, Infinity]), Infinity);
  assertEquals(average([Infinity, -Infinity]), NaN);
  assertEquals(average([Infinity, 3, -Infinity], 1), 3);
  assertEquals([0, 1].map((pairs) => average([1, NaN, 3], pairs)), [NaN, NaN]);
});

Deno.test("average lies between the extremes, and is exact where division is", () => {
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
  fc.assert(
    fc.property(fc.array(finite, { minLength: 1 }), (xs) => {
      assert(average(xs) >= Math.min(...xs) && average(xs) <= Math.max(...xs));
    }),
    { seed: 1, numRuns: 1000 },
  );
  fc.assert(
    fc.property(
      fc.array(fc.integer(), { minLength: 1 }),
      finite,
      (xs, noise) => {
        const sum = xs.reduce((a, b) => a + b);
        assertEquals(average([noise, ...xs, -noise]), sum / (xs.length + 2));
      },
    ),
    { seed: 1, numRuns: 1000 },
  );
});

Deno.test("average works on decimal objects", () => {
  const decimals = Object.freeze(marks.map(fixed));
  assertEquals(
    means.map((_, pairs) => average(decimals, pairs)),
    means.map(fixed),
  );
  assertEquals(average([fixed(Infinity)], 1), fixed(0));
  assertEquals(average([NaN, 1, 2].map(fixed), 1), fixed(NaN));
});

Deno.test("average refuses bad arguments", () => {
  for (
    const values of [undefined, 5, "12", [1, "2"], [1n], [1, fixed(1)], [
      fixed(1),
      1,
    ], [null]]
  ) {
    assertThrows(() => average(values), IllegalArgumentError, "values must");
  }
  for (const pairs of [-1, 0.5, NaN]) {
    assertThrows(
      () => average(marks, pairs),
      IllegalArgumentError,
      "ignoredPairs",
    );
  }
});

Deno.test("average says that an async iterable will not do", () => {
  const values = (async function* () {})();
  assertThrows(() => average(values), IllegalArgumentError, "synchronous");
});
