import {
  assert,
  assertEquals,
  assertFalse,
  assertInstanceOf,
  assertRejects,
  assertThrows,
} from "@std/assert";
import {
  currentSignal,
  Executors,
  IllegalStateError,
  InterruptedError,
  KeepThreadsFactory,
  RejectedExecutionError,
  sleep,
  TimeoutError,
  withTimeout,
} from "@tinyts/utils";
import { fakeClock, gate, turn, watch } from "../_support.ts";
import { collect, counts } from "./_executors.ts";

Deno.test("a paused pool ends what has a thread, and starts the rest at resume", async () => {
  const pool = Executors.newThreadPool(1);
  const order = [];
  pool.run(() => order.push("before"));
  pool.run(() => order.push("queued"));
  pool.pause();
  pool.pause();
  await turn();
  pool.run(() => order.push("urgent"), { priority: 1 });
  pool.resize(2);
  await turn();
  assertEquals([pool.isPaused, order, counts(pool)], [true, ["before"], [
    0,
    2,
  ]]);
  pool.resume();
  assertEquals([pool.isPaused, counts(pool)], [false, [2, 0]]);
  await turn();
  assertEquals(order, ["before", "urgent", "queued"]);
});

Deno.test("a paused pool keeps maxQueue, keepAlive and time limits", async () => {
  using clock = fakeClock();
  const factory = new KeepThreadsFactory();
  const pool = Executors.withFactory(factory)
    .newThreadPool(4, { maxQueue: 1, keepAlive: 1 });
  await pool.submit(() => {});
  pool.pause();
  const limited = watch(withTimeout(1, () => pool.submit(() => {})));
  assertThrows(() => pool.run(() => {}), RejectedExecutionError, "full");
  await clock.tick(1);
  await turn();
  assertInstanceOf(limited.error, TimeoutError);
  assertFalse(factory.allThreads[0].isAlive);
  const later = pool.submit(() => 7);
  pool.resume();
  assertEquals(await later, 7);
});

Deno.test("shutdown resumes, for good, on the threads that there are", async () => {
  const factory = new KeepThreadsFactory();
  const pool = Executors.withFactory(factory).newThreadPool(1);
  await pool.submit(() => {});
  pool.pause();
  const results = [1, 2].map((n) => pool.submit(() => n));
  pool.shutdown();
  pool.pause();
  assertFalse(pool.isPaused);
  assert(await pool.awaitTermination());
  assertEquals(await Promise.all(results), [1, 2]);
  assertEquals(factory.allThreads.length, 1);
});

Deno.test("shutdownNow drops the queue of a paused pool, and runs none of it", async () => {
  for (const pool of [Executors.newThreadPool(2), Executors.newTimer(2)]) {
    pool.pause();
    const result = pool.submit(() => "ran");
    assertEquals(pool.shutdownNow(), 1);
    await assertRejects(() => result, InterruptedError);
    assertEquals([pool.isPaused, pool.isTerminated], [false, true]);
  }
});

Deno.test("a pause holds even if it comes as the next task is being chosen", async () => {
  using clock = fakeClock();
  const pool = Executors.newThreadPool(1);
  const { promise, open } = gate();
  pool.run(() => promise);
  const limited = watch(withTimeout(1, () => {
    currentSignal().addEventListener("abort", () => pool.pause());
    return pool.submit(() => {});
  }));
  pool.run(() => {});
  await turn();
  // The limit has passed, and the pool is the first to read the clock.
  performance.now = () => (clock.now + 2) * 1000;
  open();
  await turn();
  assertInstanceOf(limited.error, TimeoutError);
  assertEquals(counts(pool), [0, 1]);
  pool.shutdownNow();
});

Deno.test("a paused timer makes one late run, and skips the others", async () => {
  using clock = fakeClock();
  const timer = Executors.newTimer();
  const times = [];
  using _ = timer.runAtFixedRate(1, 1, () => times.push(clock.now));
  timer.pause();
  await clock.tick(3.5);
  timer.resume();
  await clock.tick(1);
  assertEquals(times, [3.5, 4]);
});

Deno.test("a map waits out a pause, even with no queue to wait in", async () => {
  using clock = fakeClock();
  async function* slowly() {
    for (const n of [1, 2, 3]) yield (await sleep(1), n);
  }
  for (const source of [[1, 2, 3], slowly()]) {
    const pool = Executors.newThreadPool(1, { maxQueue: 0 });
    const results = [];
    const fn = (n) => (n === 1 && pool.pause(), n);
    const seen = watch(collect(pool.map(source, fn), results));
    await clock.tick(10);
    assertEquals([seen.state, results], ["pending", [1]]);
    pool.resume();
    await clock.tick(10);
    assertEquals(seen.value, [1, 2, 3]);
  }
});

Deno.test("a map on a paused pool ends with its source, a shutdown or its signal", async () => {
  const ends = [
    [(pool) => pool.shutdown(), RejectedExecutionError],
    [(pool) => pool.shutdownNow(), RejectedExecutionError],
    [(_, controller) => controller.abort(), InterruptedError],
  ];
  for (const [end, expected] of ends) {
    const pool = Executors.newThreadPool(1);
    const controller = new AbortController();
    pool.pause();
    assertEquals(await collect(pool.map([], String)), []);
    const { signal } = controller;
    const seen = watch(collect(pool.map([1], String, { signal })));
    await turn();
    end(pool, controller);
    await turn();
    assertInstanceOf(seen.error, expected);
  }
});

Deno.test("Executors.global cannot be paused, and a refused shutdown leaves it open", async () => {
  const { global } = Executors;
  assertThrows(() => global.pause(), IllegalStateError, "shared");
  assertThrows(() => global.shutdownNow(), IllegalStateError, "shared");
  global.resume();
  assertEquals([global.isPaused, await global.submit(() => 7)], [false, 7]);
});
