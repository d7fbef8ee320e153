import { assertEquals } from "@std/assert";
import * as area from "@tinyts/utils/tasks";

Deno.test("tasks exports exactly its public names", () => {
  assertEquals(Object.keys(area).sort(), [
    "all",
    "allSettled",
    "any",
    "asCompleted",
    "forEachConcurrent",
    "mapConcurrent",
    "race",
    "retry",
    "singleFlight",
    "taskGroup",
  ]);
});
