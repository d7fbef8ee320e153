import { assertEquals } from "@std/assert";
import * as area from "@tinyts/utils/lang";

Deno.test("lang exports exactly its public names", () => {
  assertEquals(Object.keys(area).sort(), [
    "BrokenBarrierError",
    "IllegalArgumentError",
    "IllegalStateError",
    "InterruptedError",
    "InterruptibleConstructor",
    "InterruptibleEquality",
    "MissingResourceError",
    "NoSuchElementError",
    "None",
    "Option",
    "RejectedExecutionError",
    "Some",
    "StackOverflowError",
    "TimeoutError",
    "ignoreWarning",
    "unit",
  ]);
});
