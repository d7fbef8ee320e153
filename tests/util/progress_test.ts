import { assertEquals } from "@std/assert";
import {
  dot,
  printout,
  silentMode,
  standardMode,
  star,
  threadTimeMode,
  withPrintingMode,
} from "@tinyts/utils";

Deno.test("dot and star return their value, with no prefix and silent when told", () => {
  const work = () => assertEquals([dot(0), star("x"), dot(NaN)], [0, "x", NaN]);
  assertEquals(printout(work), ".*.");
  assertEquals(
    [standardMode, threadTimeMode, silentMode].map((mode) =>
      printout(() => withPrintingMode(mode, work))
    ),
    [".*.", ".*.", ""],
  );
});

Deno.test("dot prints its mark as it is, and ignores any other second argument", () => {
  assertEquals(printout(() => assertEquals(dot(1, { mark: "%d" }), 1)), "%d");
  for (const other of [0, "x", null, {}, { mark: 12 }]) {
    assertEquals(printout(() => dot(1, other)), ".");
  }
  assertEquals(printout(() => new Set([{ mark: "A" }]).forEach(dot)), ".");
  const silent = () =>
    withPrintingMode(silentMode, () => dot(1, { mark: "#" }));
  assertEquals(printout(silent), "");
});
