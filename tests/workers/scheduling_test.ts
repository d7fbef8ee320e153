import { assert, assertEquals, assertFalse, assertRejects } from "@std/assert";
import {
  IllegalArgumentError,
  InterruptedError,
  RejectedExecutionError,
  TimeoutError,
  withTimeout,
} from "@tinyts/utils";
import { watch } from "../_support.ts";
import {
  marked,
  newCells,
  newPool,
  range,
  release,
  stillClock,
  until,
  warmUp,
} from "./_workers.ts";

Deno.test("no call waits behind a long one while another worker is idle", async () => {
  await using pool = newPool({ size: 2 });
  for (const position of [0, 1, 10, 500, 990]) {
    await warmUp(pool);
    const cells = newCells();
    const calls = range(1000).map((i) =>
      i === position ? pool.call("hold", [cells]) : pool.call("echo", [i])
    );
    const [held] = calls.splice(position, 1);
    await Promise.all(calls);
    release(cells);
    assertEquals(await held, "released");
  }
});

Deno.test("a worker whose next call cannot be sent takes those behind a long one", async () => {
  using _ = stillClock();
  await using pool = newPool({ size: 2 });
  const [first, second, long] = [newCells(), newCells(), newCells()];
  const gates = [first, second].map((cells) => pool.call("hold", [cells]));
  await Promise.all([marked(first), marked(second)]);

  // Each worker is sent half of the queue when it answers.

  const held = pool.call("hold", [long]);
  const behind = pool.call("echo", [1]);
  const bad = range(2).map(() => watch(pool.call("echo", [() => {}])));
  release(first);
  await marked(long);
  release(second);
  try {
    assertEquals(await withTimeout(5, () => behind), 1);
  } finally {
    release(long);
  }
  await Promise.all([held, ...gates]);
  assertEquals(bad.map(({ state }) => state), ["rejected", "rejected"]);
});

Deno.test("a steady stream of calls does not starve those behind a long one", async () => {
  await using pool = newPool({ size: 2 });
  await warmUp(pool);
  const cells = newCells();
  const calls = range(2000).map((i) =>
    i === 500 ? pool.call("hold", [cells]) : pool.call("echo", [i])
  );
  const [held] = calls.splice(500, 1);
  const early = watch(Promise.all(calls));
  const stream = async () => {
    while (early.state === "pending") await pool.call("echo", [0]);
  };
  await withTimeout(60, () => Promise.all(range(1000).map(stream)));
  release(cells);
  assertEquals(await held, "released");
});

Deno.test("a finished result is not held back by the call after it", async () => {
  await using pool = newPool();
  await warmUp(pool);
  const cells = newCells();
  const quick = range(300).map((i) => pool.call("echo", [i]));
  const held = pool.call("hold", [cells]);
  assertEquals(await Promise.all(quick), range(300));
  release(cells);
  await held;
});

Deno.test("a call starts while its caller goes on synchronously", async () => {
  await using pool = newPool();
  await pool.call("echo", []);
  const cells = newCells();
  const call = pool.call("mark", [cells]);
  const end = Date.now() + 30_000;
  while (Atomics.load(cells, 0) === 0) assert(Date.now() < end);
  await call;
});

Deno.test("counters, maxQueue and shutdown are those of an executor", async () => {
  await using pool = newPool({ size: 2, maxQueue: 1, name: "small" });
  const cells = newCells();
  const calls = range(3).map(() => pool.call("hold", [cells]));
  assertEquals([pool.activeCount, pool.queuedCount], [2, 1]);
  const refused = (text) =>
    assertRejects(() => pool.call("echo", []), RejectedExecutionError, text);
  await refused('"small" is full');
  const threads = pool.threads;
  pool.shutdown();
  await refused("is shut down");
  assertEquals([pool.isShutdown, await pool.awaitTermination(0.01)], [
    true,
    false,
  ]);
  release(cells);
  assert(await pool.awaitTermination());
  assertEquals(await Promise.all(calls), Array(3).fill("released"));
  assertEquals([pool.activeCount, pool.queuedCount, pool.threads], [0, 0, []]);
  assertFalse(threads.some((thread) => thread.isAlive));
});

Deno.test("shutdownNow interrupts running calls and drops the others", async () => {
  await using pool = newPool({ size: 2 });
  const cells = newCells();
  const calls = range(5000).map(() => pool.call("loop", [cells]));
  await marked(cells, 2);
  assertEquals(pool.shutdownNow(), 4998);
  for (const call of calls) await assertRejects(() => call, InterruptedError);
  assert(await pool.awaitTermination());
  assertEquals(cells[0], 2);
});

Deno.test("a pool that was never used terminates at once", () => {
  const pool = newPool();
  pool.shutdown();
  assert(pool.isTerminated);
});

Deno.test("isSpinning tells a loop from a wait", async () => {
  await using pool = newPool();
  const cells = newCells();
  const controller = new AbortController();
  const call = watch(pool.call("loop", [cells], { signal: controller.signal }));
  const [thread] = pool.threads;
  await marked(cells);
  assert(await thread.isSpinning({ seconds: 0.3 }));
  controller.abort();
  await until(() => call.state === "rejected");
  pool.call("later", [0, 600]);
  assertFalse(await thread.isSpinning({ seconds: 0.3, threshold: 0.3 }));
  await assertRejects(
    () => withTimeout(0.01, () => thread.isSpinning({ seconds: 600 })),
    TimeoutError,
  );
  for (const bad of [{ seconds: 0 }, { seconds: NaN }, { threshold: 5 }, 1]) {
    await assertRejects(() => thread.isSpinning(bad), IllegalArgumentError);
  }
  const dying = thread.isSpinning({ seconds: 0.2, threshold: 0.9 });
  pool.shutdownNow();
  await pool.awaitTermination();
  assertEquals([await dying, await thread.isSpinning()], [false, false]);
});

Deno.test("isSpinning can be asked of a worker that is still starting", async () => {
  await using pool = newPool();
  pool.call("loop", []);
  assert(await pool.threads[0].isSpinning({ seconds: 1 }));
});
