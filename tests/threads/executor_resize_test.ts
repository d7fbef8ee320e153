import { assert, assertEquals, assertThrows } from "@std/assert";
import { AsyncLocalStorage } from "node:async_hooks";
import {
  Executors,
  IllegalArgumentError,
  IllegalStateError,
  KeepThreadsFactory,
  RejectedExecutionError,
  sleep,
} from "@tinyts/utils";
import { fakeClock, turn, watch } from "../_support.ts";
import { collect, counts } from "./_executors.ts";

function watchedPool(size, options) {
  const factory = new KeepThreadsFactory();
  const pool = Executors.withFactory(factory).newThreadPool(size, options);
  const alive = () => factory.allThreads.filter((t) => t.isAlive).length;
  return { pool, alive };
}

Deno.test("growing starts queued tasks at once, in order and in their own context", async () => {
  using clock = fakeClock();
  const storage = new AsyncLocalStorage();
  const pool = Executors.newThreadPool(1);
  const started = [];
  const task = () => (started.push(storage.getStore()), sleep(1));
  for (const priority of [0, 1, 3, 2]) {
    storage.run(priority, () => pool.run(task, { priority }));
  }
  pool.resize(3);
  assertEquals([pool.size, ...counts(pool)], [3, 3, 1]);
  await turn();
  assertEquals(started, [0, 3, 2]);
  pool.resize(Infinity);
  assertEquals(counts(pool), [4, 0]);
  await clock.runAll();
});

Deno.test("shrinking interrupts no task, and ends the spare threads", async () => {
  using clock = fakeClock();
  const { pool, alive } = watchedPool(3);
  const results = [1, 2, 3, 1].map((s) => pool.submit(() => sleep(s)));
  pool.resize(1);
  const seen = [];
  for (let i = 0; i < 4; i++) {
    await clock.tick(1);
    await turn();
    seen.push([...counts(pool), alive()]);
  }
  assertEquals(seen, [[2, 1, 2], [1, 1, 1], [1, 0, 1], [0, 0, 1]]);
  assertEquals(await Promise.all(results), [true, true, true, true]);
});

Deno.test("shrinking ends idle threads at once, with their keepAlive", async () => {
  using clock = fakeClock();
  const { pool, alive } = watchedPool(3, { keepAlive: 60 });
  await Promise.all([1, 2, 3].map(() => pool.submit(turn)));
  pool.resize(1);
  await turn();
  assertEquals([alive(), clock.timers], [1, 1]);
});

Deno.test("maxQueue counts the tasks that wait, whatever the size has become", async () => {
  using clock = fakeClock();
  const pool = Executors.newThreadPool(3, { maxQueue: 1 });
  const add = () => pool.run(() => sleep(1));
  for (let i = 0; i < 3; i++) add();
  pool.resize(1);
  add();
  assertThrows(add, RejectedExecutionError);
  pool.resize(4);
  add();
  assertThrows(add, RejectedExecutionError);
  assertEquals(counts(pool), [4, 1]);
  await clock.runAll();
});

Deno.test("a pool that is shut down can grow, to end sooner", async () => {
  using clock = fakeClock();
  const pool = Executors.newThreadPool(1);
  for (let i = 0; i < 3; i++) pool.run(() => sleep(1));
  pool.shutdown();
  pool.resize(3);
  await clock.tick(1);
  await turn();
  assert(pool.isTerminated);
});

Deno.test("a running map follows the size, in its own context, and is not refused", async () => {
  using clock = fakeClock();
  const storage = new AsyncLocalStorage();
  const pool = Executors.newThreadPool(1, { maxQueue: 0 });
  const fn = async () => {
    const start = `${storage.getStore()}${clock.now}`;
    await sleep(1);
    return start;
  };
  const seen = storage.run("at ", () => watch(collect(pool.map("abcde", fn))));
  await turn();
  pool.resize(3);
  await turn();
  pool.resize(1);
  await clock.tick(3);
  await turn();
  assertEquals(seen.value, ["at 0", "at 0", "at 0", "at 1", "at 2"]);
});

Deno.test("resize checks its argument, and Executors.global refuses it", () => {
  const pool = Executors.newThreadPool(2);
  for (const size of [0, 1.5, NaN, "3", undefined]) {
    assertThrows(() => pool.resize(size), IllegalArgumentError, "size must");
  }
  assertThrows(() => pool.size = 3, TypeError);
  assertThrows(() => Executors.global.resize(1), IllegalStateError, "shared");
  assertEquals([pool.size, Executors.global.size], [2, Infinity]);
});
