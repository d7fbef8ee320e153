import { assertThrows } from "@std/assert";
import { IllegalArgumentError } from "@tinyts/utils/lang";
import * as c from "@tinyts/utils/collection";

Deno.test("elements given to a constructor are refused, not dropped", () => {
  for (
    const name of [
      "ImmutableTreeMap",
      "LazyList",
      "LinkedList",
      "PriorityQueue",
      "Stack",
      "TreeMap",
      "TreeSet",
    ]
  ) {
    assertThrows(() => new c[name]([1]), IllegalArgumentError, `${name}.from`);
  }
});
