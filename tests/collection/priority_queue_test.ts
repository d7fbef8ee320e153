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

Deno.test("remove and update keep the order of a sorted array", () => {
  const byPriority = (a, b) => a.priority - b.priority;
  const priorities = (jobs) => Array.from(jobs, (job) => job.priority);
  checkModel(
    () => {
      const jobs = Array.from(range(0, 41), (priority) => ({ priority }));
      const model = jobs.slice(0, 25);
      return { jobs, model, queue: PriorityQueue.from(model, byPriority) };
    },
    {
      // The same job may be queued twice.
      enqueue({ jobs, queue, model }, a) {
        queue.enqueue(jobs[a]);
        model.push(jobs[a]);
      },
      dequeue({ queue, model }) {
        if (model.length > 0) model.splice(model.indexOf(queue.dequeue()), 1);
      },
      remove({ jobs, queue, model }, a) {
        const index = model.indexOf(jobs[a]);
        if (index >= 0) model.splice(index, 1);
        return [queue.remove(jobs[a]), index >= 0];
      },
      update({ jobs, queue, model }, a, b) {
        jobs[a].priority = b;
        return [queue.update(jobs[a]), model.includes(jobs[a])];
      },
    },
    (
      { queue, model },
    ) => [priorities(queue), priorities(model).sort(ascending).reverse()],
  );
});

Deno.test("remove finds a value as includes does, among those still queued", () => {
  const queue = PriorityQueue.of(NaN, 0, 1, 1);
  assertEquals([NaN, NaN, -0, 1, "1"].map((x) => queue.remove(x)), [
    true,
    false,
    true,
    true,
    false,
  ]);
  assertEquals([queue.dequeue(), queue.remove(1), queue.size], [1, false, 0]);
});

Deno.test("a comparator that throws in remove or update loses nothing", () => {
  for (const change of ["remove", "update"]) {
    let left = Infinity;
    const queue = PriorityQueue.from(
      range(0, 40),
      (a, b) => left-- > 0 ? a - b : fail(),
    );
    left = 1;
    assertThrows(() => queue[change](39), RangeError);
    left = Infinity;
    assertEquals([...queue], [...range(39, -1, -1)]);
  }
});
