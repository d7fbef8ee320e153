import { assertEquals } from "@std/assert";
import * as area from "@tinyts/utils/timing";

Deno.test("timing exports exactly its public names", () => {
  assertEquals(Object.keys(area).sort(), [
    "callFor",
    "delay",
    "getTime",
    "pause",
    "runFor",
    "sleep",
    "slow",
    "timeIt",
    "timeOf",
    "unfoldFor",
    "zipWithDuration",
  ]);
});
