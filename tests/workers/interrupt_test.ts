import {
  assert,
  assertEquals,
  assertFalse,
  assertRejects,
  assertStrictEquals,
} from "@std/assert";
import {
  InterruptedError,
  newThread,
  sleep,
  TimeoutError,
  transfer,
  withTimeout,
} from "@tinyts/utils";
import {
  marked,
  newCells,
  newPool,
  range,
  release,
  stillClock,
  warmUp,
} from "./_workers.ts";

/** Starts a call, and interrupts it once it has marked its cells. */
async function interruptRunning(pool, name, reason = "stop") {
  const cells = newCells();
  const controller = new AbortController();
  const result = pool.call(name, [cells], { signal: controller.signal });
  await marked(cells);
  controller.abort(reason);
  release(cells);
  return result;
}

Deno.test("a worker keeps its state across an interrupted synchronous loop", async () => {
  await using pool = newPool();
  assertEquals(await pool.call("count", []), 1);
  const reason = new Error("enough");
  for (const name of ["loop", "loopInInnerLimit"]) {
    const error = await assertRejects(
      () => interruptRunning(pool, name, reason),
      InterruptedError,
      "enough",
    );
    assertStrictEquals(error.cause, reason);
  }
  await assertRejects(
    () => withTimeout(0.05, () => pool.call("loop", [])),
    TimeoutError,
  );
  assertEquals(await pool.call("count", []), 2);
});

Deno.test("the interruption rules hold in a worker", async () => {
  await using pool = newPool();
  const results = {
    loopUntilAsked: "partial result",
    waitInThreads: ["stop", false, true],
    shieldedUntilReleased: true,
  };
  for (const [name, result] of Object.entries(results)) {
    assertEquals(await interruptRunning(pool, name), result);
  }
});

Deno.test("an interrupted call that has not started never runs", async () => {
  await using pool = newPool();
  await warmUp(pool);
  const cells = newCells();
  const before = range(50).map((i) => pool.call("echo", [i]));
  const held = pool.call("hold", [cells]);
  const controllers = range(100).map(() => new AbortController());
  const calls = controllers.map(({ signal }) =>
    pool.call("count", [], { signal }).catch((error) => error.name)
  );
  await marked(cells);
  controllers.forEach((controller, i) => i % 2 && controller.abort());
  assertEquals(await calls[99], "AbortError");
  assertEquals([pool.activeCount >= 1, pool.queuedCount <= 100], [true, true]);
  release(cells);
  await Promise.all([...before, held]);
  assertEquals(
    await Promise.all(calls),
    range(100).map((i) => i % 2 ? "AbortError" : i / 2 + 1),
  );
});

Deno.test("a call in an interrupted scope starts no worker", async () => {
  await using pool = newPool();
  const thread = newThread(() => pool.call("count", []));
  thread.interrupt();
  await assertRejects(() => thread.join(), InterruptedError);
  assertEquals(pool.threads, []);
});

Deno.test("timeout counts running time only", async () => {
  await using pool = newPool();
  const cells = newCells();
  const held = pool.call("hold", [cells]);
  const queued = pool.call("echo", ["in time"], { timeout: 0.5 });
  await sleep(0.6);
  release(cells);
  assertEquals([await held, await queued], ["released", "in time"]);
});

Deno.test("a timeout ends loops and sleeps, and keeps the worker", async () => {
  await using pool = newPool({ name: "timed" });
  await pool.call("count", []);
  for (const [name, ...args] of [["loop"], ["later", 1, 600], ["busy", 0.05]]) {
    await assertRejects(
      () => pool.call(name, args, { timeout: 0.02 }),
      TimeoutError,
      '0.02 seconds exceeded in thread "timed-thread-1"',
    );
  }
  assertEquals(await pool.call("count", [], { timeout: 1e9 }), 2);
});

Deno.test("a busy parent neither causes a timeout nor ends the worker", async () => {
  await using pool = newPool({ grace: 0 });
  await pool.call("count", []);
  const cells = newCells();
  const held = pool.call("hold", [cells], { timeout: 0.5 });
  await marked(cells);
  await sleep(0.005);
  release(cells);
  Atomics.wait(newCells(), 0, 0, 600);
  assertEquals([await held, await pool.call("count", [])], ["released", 2]);
});

Deno.test("the wait for moved arguments is not running time", async () => {
  await using pool = newPool({ grace: 0 });
  await pool.call("count", []);
  const bytes = Uint8Array.of(5);
  const args = [transfer(bytes, [bytes.buffer])];
  const call = pool.call("echo", args, { timeout: 0.5 });
  Atomics.wait(newCells(), 0, 0, 700);
  assertEquals(await call, Uint8Array.of(5));
});

Deno.test("a check at the limit of the stack loses no call that is sent meanwhile", async () => {
  using _ = stillClock();
  await using pool = newPool();
  const cells = newCells();
  const echoes = () => range(200).map((i) => pool.call("echo", [i]));
  const first = pool.call("count", []);
  const before = echoes();
  const deep = pool.call("checkAtStackLimit", [cells]);
  const after = echoes();
  // The last calls are sent when the answers to those before `deep` are read.
  await first;
  while (Atomics.load(cells, 0) === 0) Atomics.wait(cells, 0, 0, 50);
  await Promise.all(before);
  await sleep(0.05);
  release(cells);
  assertEquals(await deep, "released");
  assertEquals(await withTimeout(10, () => Promise.all(after)), range(200));
});

Deno.test("an interrupt at the limit of the stack loses no later call", async () => {
  await using pool = newPool({ grace: 0.5 });
  const cells = newCells();
  const controller = new AbortController();
  const { signal } = controller;
  const deep = pool.call("checkAtStackLimit", [cells], { signal });
  await marked(cells);
  await sleep(0.05);
  controller.abort();
  await sleep(0.05);
  release(cells);
  await Promise.allSettled([deep]);
  assertEquals(await withTimeout(10, () => pool.call("echo", [1])), 1);
});

Deno.test("a call that outlasts its grace loses its worker, and no other call", async () => {
  await using pool = newPool({ size: 2, grace: 0.05 });
  await warmUp(pool);
  const [bystander, stubborn] = [newCells(), newCells()];
  const held = pool.call("hold", [bystander]);
  await marked(bystander);
  const threads = pool.threads;
  const controller = new AbortController();
  const stuck = pool.call("hold", [stubborn], { signal: controller.signal });
  const runs = newCells(200);
  const others = range(200).map((i) => pool.call("mark", [runs, i]));
  await marked(stubborn);
  const start = performance.now();
  controller.abort("stop");
  const error = await assertRejects(
    () => stuck,
    InterruptedError,
    "did not stop",
  );
  assert(performance.now() - start >= 50);
  assertEquals(error.cause, "stop");
  assertEquals(threads.filter((thread) => thread.isAlive).length, 1);
  await Promise.all(others);
  assertEquals([...new Set(runs)], [1]);
  release(bystander);
  release(stubborn);
  assertEquals(await held, "released");
});

Deno.test("a call that ignores its timeout is rejected after the grace", async () => {
  await using pool = newPool({ grace: 0.02 });
  for (const name of ["spin", "hang"]) {
    assertEquals(await pool.call("count", []), 1);
    const [thread] = pool.threads;
    await assertRejects(
      () => pool.call(name, [], { timeout: 0.02 }),
      TimeoutError,
      `"${name}" did not stop`,
    );
    assertFalse(thread.isAlive);
  }
});

Deno.test("a call outlives a limit that has ended", async () => {
  await using pool = newPool();
  await pool.call("echo", []);
  let call;
  await withTimeout(0.4, () => void (call = pool.call("later", [1, 0.5])));
  assertEquals(await call, 1);
});
