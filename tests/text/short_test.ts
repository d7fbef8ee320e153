import { assert, assertEquals, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import { IllegalArgumentError, short } from "@tinyts/utils";
import { graphemesOf, trickyTexts, unitsSegmented } from "./_graphemes.ts";

const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

Deno.test("short cuts only what is too long", () => {
  assertEquals(short(alphabet, 10), "ABCDEFG...");
  assertEquals(short(alphabet, 3), "...");
  assertEquals(short(alphabet, 26), alphabet);
  assertEquals(short(alphabet, Infinity), alphabet);
  assertEquals(short("x".repeat(33)), "x".repeat(29) + "...");
  assertEquals(short("", 3), "");
  for (const one of ["👨‍👩‍👧", "🇫🇷", "e\u0301", "\r\n"]) {
    assertEquals(short(one.repeat(5), 5), one.repeat(5));
    assertEquals(short(one.repeat(6), 5), `${one}${one}...`);
  }
});

Deno.test("short never exceeds its limit or splits a grapheme", () => {
  fc.assert(
    fc.property(trickyTexts, fc.nat(), (text, n) => {
      const all = graphemesOf(text);
      const limit = 3 + n % (all.length + 1);
      const result = short(text, limit);
      assertEquals(
        result,
        all.length <= limit ? text : all.slice(0, limit - 3).join("") + "...",
      );
      assert(graphemesOf(result).length <= limit);
    }),
    { seed: 1, numRuns: 300 },
  );
});

Deno.test("short segments only the start of a huge text, and no ASCII", () => {
  const huge = "👍🏽".repeat(12_500_000);
  const units = unitsSegmented(() => assertEquals(short(huge, 4), "👍🏽..."));
  assert(units > 0 && units < 1000, `${units} units`);
  assertEquals(unitsSegmented(() => short(alphabet, 10)), 0);
});

Deno.test("short refuses bad arguments", () => {
  for (const limit of [2, -1, 3.5, NaN]) {
    assertThrows(
      () => short("", limit),
      IllegalArgumentError,
      "maxLength must",
    );
  }
  assertThrows(() => short(5), IllegalArgumentError, "text must");
});
