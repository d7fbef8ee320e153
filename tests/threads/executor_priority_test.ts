import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import {
  Executors,
  FastRandom,
  future,
  IllegalArgumentError,
  InterruptedError,
  RejectedExecutionError,
  run,
  withThreads,
} from "@tinyts/utils";
import { fakeClock, gate, turn } from "../_support.ts";

/** Takes the one thread of `pool` until `open` is called. */
function busy(pool = Executors.newThreadPool(1)) {
  const { promise, open } = gate();
  pool.run(() => promise);
  return { pool, open, order: [] };
}

Deno.test("the greatest priority starts first, and equal ones in order", async () => {
  const { pool, open, order } = busy();
  [-1, undefined, 0.5, -Infinity, -0, Infinity, 0.5, 0, -1].forEach(
    (priority, i) =>
      pool[i % 2 ? "run" : "submit"](() => order.push(i), { priority }),
  );
  open();
  await pool.awaitIdle();
  assertEquals(order, [5, 2, 6, 1, 4, 7, 0, 8, 3]);
});

Deno.test("tasks that leave the queue do not disorder the rest", async () => {
  const random = new FastRandom(1);
  const { pool, open, order } = busy();
  const tasks = Array.from({ length: 2000 }, (_, id) => {
    const priority = random.nextInt(600) - 300;
    const controller = new AbortController();
    pool.run(() => order.push(id), { priority, signal: controller.signal });
    return { id, priority, controller, stays: random.nextInt(2) === 0 };
  });
  for (const task of tasks) if (!task.stays) task.controller.abort();
  const left = tasks.filter((task) => task.stays);
  assertEquals(pool.queuedCount, left.length);
  open();
  await pool.awaitIdle();
  left.sort((a, b) => b.priority - a.priority);
  assertEquals(order, left.map((task) => task.id));
});

Deno.test("100,000 queued tasks with priorities can be cancelled at once", async () => {
  const { pool, open, order } = busy();
  const controller = new AbortController();
  const { signal } = controller;
  for (let i = 0; i < 100_000; i++) {
    pool.run(() => order.push(i), { priority: i % 2 ? i : -1, signal });
  }
  controller.abort();
  assertEquals(pool.queuedCount, 0);
  open();
  await pool.submit(() => order.push("next"), { priority: -1 });
  assertEquals(order, ["next"]);
});

Deno.test("future, run and map take a priority", async () => {
  const { pool, open, order } = busy();
  const note = (name) => () => order.push(name);
  pool.map([1], note("map"), { priority: -1 }).next();
  await withThreads(pool, () => {
    run(note("usual"));
    run(note("run"), { priority: 1 });
    future(note("future"), { priority: 2 });
  });
  open();
  await pool.awaitIdle();
  assertEquals(order, ["future", "run", "usual", "map"]);
});

Deno.test("a timer's task is queued at its time, with priority 0", async () => {
  using clock = fakeClock();
  const { pool: timer, open, order } = busy(Executors.newTimer());
  timer.run(() => order.push("low"), { priority: -1 });
  timer.runAfter(1, () => order.push("due"));
  await clock.tick(1);
  timer.run(() => order.push("high"), { priority: 1 });
  open();
  await turn();
  assertEquals(order, ["high", "due", "low"]);
});

Deno.test("priority gets no task into a full queue, or past shutdownNow", async () => {
  const { pool, open } = busy(Executors.newThreadPool(1, { maxQueue: 2 }));
  const queued = [-1, 1].map((priority) => pool.submit(() => {}, { priority }));
  await assertRejects(
    () => pool.submit(() => {}, { priority: 9 }),
    RejectedExecutionError,
  );
  assertEquals(pool.shutdownNow(), 2);
  for (const task of queued) await assertRejects(() => task, InterruptedError);
  open();
});

Deno.test("a priority must be a number", async () => {
  const pool = Executors.newThreadPool(1);
  for (const priority of [NaN, "1", null, 1n]) {
    const expected = [IllegalArgumentError, "priority must be a number"];
    await assertRejects(() => pool.submit(() => {}, { priority }), ...expected);
    assertThrows(() => pool.run(() => {}, { priority }), ...expected);
    assertThrows(() => pool.map([], () => {}, { priority }), ...expected);
  }
  assertEquals(pool.activeCount, 0);
});
