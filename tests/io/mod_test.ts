import { assertEquals } from "@std/assert";
import * as area from "@tinyts/utils/io";

Deno.test("io exports exactly its public names", () => {
  assertEquals(Object.keys(area).sort(), [
    "findResource",
    "findResourceAsStream",
    "interruptibleFetch",
    "listPaths",
    "noParsing",
    "read",
    "readAll",
    "readPaths",
    "readingAll",
    "write",
    "writeAll",
  ]);
});
