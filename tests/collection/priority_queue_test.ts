import { assertEquals, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import {
  Ordering,
  PriorityQueue,
  range,
  shuffle,
} from "@tinyts/utils/collection";
import { IllegalArgumentError } from "@tinyts/utils/lang";
import { FastRandom } from "@tinyts/utils/util";
import { checkModel } from "./_model.ts";
import { ascending, fail, holds } from "./_support.ts";

Deno.test("PriorityQueue behaves as a sorted array", () => {
  checkModel(() => ({ queue: new PriorityQueue(), model: [] }), {
    enqueue({ queue, model }, a, b) {
      queue.enqueue(a, b, a);
      model.push(a, b, a);
      model.sort(ascending).reverse();
    },
    dequeue: (
      { queue, model },
    ) => [queue.size && queue.dequeue(), model.shift() ?? 0],
    head: ({ queue, model }) => [queue.size && queue.head, model[0] ?? 0],
    dequeueAll: ({ queue, model }, a) =>
      a > 3 ? undefined : [queue.dequeueAll(), model.splice(0)],
    clone(state) {
      const original = state.queue;
      state.queue = original.clone();
      original.enqueue(99);
      original.clear();
    },
  }, ({ queue, model }) => [[queue.size, ...queue], [model.length, ...model]]);
});

Deno.test("a reversed ordering gives the least first, at any size", () => {
  const sorted = [...range(0, 200_000)];
  const queue = PriorityQueue.from(
    shuffle(sorted, new FastRandom(1)),
    Ordering.natural.reverse(),
  );
  assertEquals(queue.clone().dequeueAll(), sorted);
});

Deno.test("in natural order, NaN is the greatest number", () => {
  holds(fc.array(fc.constantFrom(NaN, Infinity, 1, 2n, -1)), (xs) => {
    assertEquals(
      [...PriorityQueue.from(xs)],
      xs.toSorted(Ordering.natural.reverse()),
    );
  });
});

Deno.test("elements that tie are all kept", () => {
  holds(fc.uniqueArray(fc.nat(), { size: "medium" }), (xs) => {
    const queue = PriorityQueue.from(xs, (a, b) => a % 3 - b % 3);
    assertEquals(queue.dequeueAll().sort(ascending), xs.toSorted(ascending));
  });
});

Deno.test("a comparator that throws leaves the queue as it was", () => {
  for (
    const change of [
      (q) => q.enqueue(99),
      (q) => q.dequeue(),
      (q) => q.dequeueAll(),
    ]
  ) {
    for (const allowed of [0, 1, 2, 3, 4]) {
      let left = Infinity;
      const queue = PriorityQueue.from(
        range(0, 40),
        (a, b) => left-- > 0 ? a - b : fail(),
      );
      left = allowed;
      assertThrows(() => change(queue), RangeError);
      left = Infinity;
      assertEquals([...queue], [...range(39, -1, -1)]);
    }
  }
  const queue = PriorityQueue.of(1, 2);
  assertThrows(() => queue.enqueue("3"), IllegalArgumentError);
  assertEquals([...queue], [2, 1]);
});
