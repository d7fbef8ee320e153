import { assert, assertEquals, assertFalse, assertRejects } from "@std/assert";
import { Executors, IllegalArgumentError, sleep } from "@tinyts/utils";
import { fakeClock, turn, watch } from "../_support.ts";
import { collect } from "./_executors.ts";

Deno.test("awaitIdle waits for the tasks that tasks add, and leaves the pool open", async () => {
  const pool = Executors.newThreadPool(2);
  assert(await pool.awaitIdle(0));
  for (const round of [1, 2]) {
    let visited = 0;
    const visit = (depth) =>
      pool.run(async () => {
        await turn();
        visited++;
        if (depth > 0) [1, 2].forEach(() => visit(depth - 1));
      });
    visit(3);
    assertFalse(await pool.awaitIdle(0));
    assert(await pool.awaitIdle());
    assertEquals(visited, 15, `round ${round}`);
  }
});

Deno.test("the last task's outcome comes before awaitIdle's", async () => {
  const pool = Executors.newThreadPool(1);
  const seen = watch(pool.submit(() => Promise.reject("failed")));
  await pool.awaitIdle();
  assertEquals(seen.error, "failed");
});

Deno.test("a pool is not idle between two tasks of a map", async () => {
  const pool = Executors.newThreadPool(1);
  let done = 0;
  const results = collect(pool.map([1, 2], () => turn().then(() => done++)));
  await pool.awaitIdle();
  assertEquals(done, 2);
  await results;
});

Deno.test("a timer is idle only once its repeating task has stopped", async () => {
  using clock = fakeClock();
  const timer = Executors.newTimer();
  const task = timer.runWithFixedDelay(1, 1, () => sleep(1));
  const seen = watch(timer.awaitIdle());
  await clock.tick(4.5);
  assertEquals(seen.state, "pending");
  task.cancel();
  await turn();
  assertEquals(seen.value, true);
});

Deno.test("a paused pool is idle once its queue is empty, however that comes", async () => {
  const newThread = () => {
    throw new Error("no thread");
  };
  const ways = [
    (pool) => pool.resume(),
    (pool) => pool.shutdownNow(),
    (_, controller) => controller.abort(),
  ];
  for (const builder of [Executors, Executors.withFactory({ newThread })]) {
    for (const empty of ways) {
      const pool = builder.newThreadPool(1);
      const controller = new AbortController();
      pool.pause();
      watch(pool.submit(() => {}, { signal: controller.signal }));
      const seen = watch(pool.awaitIdle());
      await turn();
      assertEquals(seen.state, "pending");
      empty(pool, controller);
      await turn();
      assertEquals(seen.value, true);
    }
  }
});

Deno.test("awaitIdle rejects a limit that is no number", async () => {
  await assertRejects(
    () => Executors.global.awaitIdle("1"),
    IllegalArgumentError,
    "seconds must be",
  );
});
