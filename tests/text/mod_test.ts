import { assertEquals } from "@std/assert";
import * as area from "@tinyts/utils/text";

Deno.test("text exports exactly its public names", () => {
  assertEquals(Object.keys(area).sort(), [
    "CharLetters",
    "StringLetters",
    "cleanCRLF",
    "pad",
    "plural",
    "print",
    "printf",
    "println",
    "printout",
    "short",
    "silentMode",
    "standardMode",
    "threadMode",
    "threadTimeDemoMode",
    "threadTimeMode",
    "timeDemoMode",
    "timeMode",
    "timeString",
    "withPrintingMode",
  ]);
});
