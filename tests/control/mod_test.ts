import { assertEquals } from "@std/assert";
import * as area from "@tinyts/utils/control";

Deno.test("control exports exactly its public names", () => {
  assertEquals(Object.keys(area).sort(), [
    "before",
    "checkInterrupted",
    "currentSignal",
    "interruptible",
    "interruptibly",
    "isInterrupted",
    "limitedStack",
    "times",
    "uninterruptible",
    "uninterruptibly",
  ]);
});
