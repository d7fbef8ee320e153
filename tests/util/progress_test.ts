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
