import { assert, assertEquals, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import { IllegalArgumentError, pad } from "@tinyts/utils";
import { graphemesOf, trickyTexts, unitsSegmented } from "./_graphemes.ts";

Deno.test("pad fills on the left and never cuts", () => {
  assertEquals(pad("X", 5, "."), "....X");
  assertEquals(pad("", 2), "  ");
  assertEquals(pad("X", 3, "🇫🇷"), "🇫🇷🇫🇷X");
  assertEquals([3, 2, 0, -1].map((n) => pad("abc", n)), Array(4).fill("abc"));
});

Deno.test("pad counts graphemes", () => {
  fc.assert(
    fc.property(trickyTexts, (text) => {
      assertEquals(pad(text, graphemesOf(text).length + 2, "."), `..${text}`);
    }),
    { seed: 2, numRuns: 300 },
  );
});

Deno.test("pad does linear work, also after one enormous grapheme", () => {
  const text = `a${"\u0301".repeat(20_000)}${"한".repeat(20_000)}`;
  const units = unitsSegmented(() =>
    assertEquals(pad(text, 20_002), ` ${text}`)
  );
  assert(units < 4 * text.length, `${units} units`);
});

Deno.test("pad refuses bad arguments", () => {
  for (const padding of ["", "ab", "\u0301", "🇫", 0]) {
    assertThrows(
      () => pad("X", 1, padding),
      IllegalArgumentError,
      "padding must",
    );
  }
  assertThrows(
    () => pad("X", Infinity),
    IllegalArgumentError,
    "minLength must",
  );
  assertThrows(() => pad(5, 2), IllegalArgumentError, "text must");
});
