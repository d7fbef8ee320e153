import { assertEquals } from "@std/assert";
import * as area from "@tinyts/utils/workers";

Deno.test("workers exports exactly its public names", () => {
  assertEquals(Object.keys(area).sort(), [
    "Pool",
    "WorkerPool",
    "availableProcessors",
    "transfer",
  ]);
});
