import { assertEquals, assertThrows } from "@std/assert";
import { range, Stack } from "@tinyts/utils/collection";
import { checkModel } from "./_model.ts";
import { failingAfter } from "./_support.ts";

Deno.test("Stack behaves as the front of an array", () => {
  checkModel(() => ({ stack: new Stack(), model: [] }), {
    push: ({ stack, model }, a, b) => [stack.push(a, b), model.unshift(b, a)],
    pushAll: (
      { stack, model },
      a,
      b,
    ) => [stack.pushAll([a, b]), model.unshift(b, a)],
    pop: ({ stack, model }) => [stack.size && stack.pop(), model.shift() ?? 0],
    top: ({ stack, model }) => [stack.size && stack.top, model[0] ?? 0],
    clear({ stack, model }, a) {
      if (a > 3) return;
      stack.clear();
      model.length = 0;
    },
  }, ({ stack, model }) => [[stack.size, ...stack], [model.length, ...model]]);
});

Deno.test("pushAll takes the stack itself, a million elements, or nothing", () => {
  const stack = Stack.of(1, 2);
  stack.pushAll(stack);
  assertThrows(() => stack.pushAll(failingAfter(3)), RangeError);
  assertEquals([...stack], [2, 1, 1, 2]);
  assertEquals(stack.pushAll(range(0, 1e6)), 1_000_004);
});

Deno.test("iterating a Stack skips what was popped meanwhile", () => {
  const stack = Stack.of(1, 2, 3, 4);
  const seen = Array.from(stack, (x) => [x, stack.pop(), stack.pop()]);
  assertEquals(seen, [[1, 1, 2], [3, 3, 4]]);
});
