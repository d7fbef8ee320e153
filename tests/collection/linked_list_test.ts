import { assertEquals, assertThrows } from "@std/assert";
import { LinkedList, range } from "@tinyts/utils/collection";
import { IllegalArgumentError } from "@tinyts/utils/lang";
import { checkModel } from "./_model.ts";

Deno.test("LinkedList behaves as an array", () => {
  checkModel(() => ({ list: new LinkedList(), model: [] }), {
    push: ({ list, model }, a, b) => [list.push(a, b), model.push(a, b)],
    unshift: (
      { list, model },
      a,
      b,
    ) => [list.unshift(a, b), model.unshift(a, b)],
    pop: ({ list, model }) => [list.size && list.pop(), model.pop() ?? 0],
    shift: ({ list, model }) => [list.size && list.shift(), model.shift() ?? 0],
    at: ({ list, model }, a, b) => [list.at(a - b), model.at(a - b)],
    clear({ list, model }, a) {
      if (a > 3) return;
      list.clear();
      model.length = 0;
    },
  }, ({ list, model }) => [[list.size, ...list], [model.length, ...model]]);
});

Deno.test("LinkedList passes a million elements from one end to the other", () => {
  const list = LinkedList.from(range(0, 1e6));
  for (let i = 1; i < 1e6; i++) list.push(list.shift());
  assertEquals([list.size, list.at(0), list.at(1)], [1e6, 999_999, 0]);
  assertThrows(() => list.at(0.5), IllegalArgumentError, "index must");
});
