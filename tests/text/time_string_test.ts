import { assert, assertEquals, assertMatch, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import { IllegalArgumentError, timeString } from "@tinyts/utils";

Deno.test("timeString shows the largest units that are not zero", () => {
  assertEquals(timeString(180.02), "3 minutes, 20 milliseconds");
  assertEquals(timeString(3609.732), "1 hour, 10 seconds");
  assertEquals(timeString(3609.732, 3), "1 hour, 9 seconds, 732 milliseconds");
  assertEquals(timeString(3609.732, 1), "1 hour");
  assertEquals(
    timeString(90061.001, Infinity),
    "1 day, 1 hour, 1 minute, 1 second, 1 millisecond",
  );
  for (const s of [0, -0, 0.00049]) assertEquals(timeString(s), "0 seconds");
  assertEquals(timeString(0.0005), "1 millisecond");
  assertMatch(timeString(Number.MAX_VALUE, 1), /^\d{304} days$/);
});

Deno.test("timeString rounds once, and carries", () => {
  assertEquals(timeString(0.9996), "1 second");
  assertEquals(timeString(59.6, 1), "1 minute");
  assertEquals(timeString(119.6), "2 minutes");
  assertEquals(timeString(3659.9), "1 hour, 1 minute");
  assertEquals(timeString(86399), "1 day");
  assertEquals(timeString(1.4996, 1), "1 second");
  assertEquals(timeString(1.5, 1), "2 seconds");
});

Deno.test("timeString reads back within half its last unit, each field under its limit", () => {
  const units = {
    day: [86400, Infinity],
    hour: [3600, 24],
    minute: [60, 60],
    second: [1, 60],
    millisecond: [0.001, 1000],
  };
  // Near the multiples and halves of units, where rounding goes wrong.
  const part = fc.tuple(
    fc.constantFrom(0.001, 1, 60, 3600, 86400),
    fc.integer({ min: -2, max: 120 }),
  );
  const durations = fc.tuple(
    fc.array(part, { maxLength: 4 }),
    fc.integer({ min: -999, max: 999 }),
  )
    .map(([parts, micros]) =>
      Math.abs(
        parts.reduce((sum, [size, n]) => sum + size * n / 2, micros / 1e6),
      )
    );
  fc.assert(
    fc.property(durations, fc.integer({ min: 1, max: 5 }), (seconds, count) => {
      fc.pre(seconds >= 0.0005);
      const fields = timeString(seconds, count).split(", ");
      let total = 0;
      let last = Infinity;
      for (const field of fields) {
        const [, n, name, s] = field.match(/^([1-9]\d*) (\w+?)(s?)$/);
        const [size, limit] = units[name];
        assert(n < limit && size < last && (s === "") === (n === "1"), field);
        total += n * (last = size);
      }
      assert(fields.length <= count);
      assert(Math.abs(total - seconds) <= last / 2 + 1e-7);
    }),
    { seed: 1, numRuns: 5000 },
  );
});

Deno.test("timeString refuses bad arguments", () => {
  for (const seconds of [-0.001, Infinity, NaN, "1"]) {
    assertThrows(
      () => timeString(seconds),
      IllegalArgumentError,
      "seconds must",
    );
  }
  for (const count of [0, 1.5]) {
    assertThrows(
      () => timeString(1, count),
      IllegalArgumentError,
      "unitsCount must",
    );
  }
});
