import { assertThrows } from "@std/assert";
import { IllegalArgumentError } from "@tinyts/utils/lang";
import { LinkedList, Stack } from "@tinyts/utils/collection";

Deno.test("elements given to a constructor are refused, not dropped", () => {
  assertThrows(() => new Stack([1]), IllegalArgumentError, "Stack.from");
  assertThrows(() => new LinkedList([1]), IllegalArgumentError, "List.from");
});
