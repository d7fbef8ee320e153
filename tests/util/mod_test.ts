import { assertEquals } from "@std/assert";
import * as area from "@tinyts/utils/util";

Deno.test("util exports exactly its public names", () => {
  assertEquals(Object.keys(area).sort(), [
    "FastRandom",
    "average",
    "dot",
    "isEven",
    "isOdd",
    "isZero",
    "log2",
    "pow",
    "star",
  ]);
});
