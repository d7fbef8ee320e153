import {
  assert,
  assertEquals,
  assertFalse,
  assertGreater,
  assertGreaterOrEqual,
  assertInstanceOf,
  assertLessOrEqual,
  assertRejects,
  assertThrows,
} from "@std/assert";
import {
  FastRandom,
  getTime,
  IllegalArgumentError,
  InterruptedError,
  newThread,
  RateLimiter,
  sleep,
} from "@tinyts/utils";
import { outputOf } from "../_process.ts";
import { fakeClock, never, turn, watch } from "../_support.ts";

/** Follows an `acquire`: its `value` is the time of success, or `false`. */
const timed = (clock, promise) => watch(promise.then((ok) => ok && clock.now));
const values = (seen) => seen.map(({ value }) => value);

// After this, a waiter is told only when the event loop has turned.
function burst() {
  for (let i = 0; i < 2000; i++) sleep(0);
}

Deno.test("each permit is free again one window after its use", async () => {
  using clock = fakeClock();
  const limiter = new RateLimiter(3, 10);
  assert(limiter.tryAcquire());
  await clock.tick(9);
  const seen = [1, 1, 1, 1, 1, 1].map(() => timed(clock, limiter.acquire()));
  await clock.runAll();
  assertEquals(values(seen), [9, 9, 10, 19, 19, 20]);
});

Deno.test("no window holds more than the limit, and nobody waits longer than that needs", async () => {
  let waited = 0;
  for (let seed = 1; seed <= 40; seed++) {
    using clock = fakeClock();
    const random = new FastRandom(seed);
    const limit = 1 + random.nextInt(6);
    const window = 1 + random.nextInt(700);
    const limiter = new RateLimiter(limit, window / 1000);
    const ms = () => Math.round(clock.now * 1000);
    const calls = [];
    for (let i = 0; i < 30; i++) {
      const call = { permits: 1 + random.nextInt(limit), start: ms() };
      const end = (ok) => Object.assign(call, { ok, end: ms() });
      const seconds = random.nextBoolean() ? Infinity : random.nextInt(3);
      if (random.nextInt(4) === 0) end(limiter.tryAcquire(call.permits));
      else limiter.acquire(call.permits, seconds).then(end);
      calls.push(call);
      await clock.tick(random.nextInt(2) * random.nextInt(2 * window) / 1000);
    }
    await clock.runAll();

    const usedAt = (time, calls) =>
      calls.filter(({ ok, end }) => ok && time - window < end && end <= time)
        .reduce((sum, { permits }) => sum + permits, 0);
    calls.forEach(({ ok, permits, start, end }, index) => {
      const where = `seed ${seed}, call ${index}`;
      assertLessOrEqual(usedAt(end, calls), limit, where);
      if (!ok) return;
      const earlier = calls.slice(0, index);
      const atFront = Math.max(start, ...earlier.map(({ end }) => end));
      assertGreaterOrEqual(end, atFront, where);
      if (end === atFront) return;
      waited++;
      assertGreater(usedAt(end - 1, earlier) + permits, limit, where);
    });
  }
  assertGreater(waited, 100);
});

Deno.test("nobody overtakes a waiter, and one that gives up uses nothing", async () => {
  using clock = fakeClock();
  const limiter = new RateLimiter(3, 10);
  assert(limiter.tryAcquire(2));
  const seen = [limiter.acquire(3, 4), limiter.acquire(1, 0), limiter.acquire()]
    .map((promise) => timed(clock, promise));
  assertFalse(limiter.tryAcquire());
  await clock.tick(10);
  assertEquals(values(seen), [false, false, 4]);
  assertEquals([limiter.tryAcquire(3), limiter.tryAcquire(2)], [false, true]);
});

Deno.test("a permit counts from when its waiter is told", async () => {
  using clock = fakeClock();
  const limiter = new RateLimiter(1, 10);
  burst();
  const seen = [1, 1].map((n) => timed(clock, limiter.acquire(n)));
  clock.spin(3);
  await turn();
  await clock.runAll();
  assertEquals(values(seen), [3, 13]);
});

Deno.test("a permit on its way to an interrupted waiter goes to the next", async () => {
  using clock = fakeClock();
  const limiter = new RateLimiter(1, 10);
  limiter.tryAcquire();
  const thread = newThread(() => limiter.acquire());
  await turn();
  const [first, next] = [watch(thread.join()), timed(clock, limiter.acquire())];
  burst();
  clock.spin(10);
  thread.interrupt();
  await turn();
  assertInstanceOf(first.error, InterruptedError);
  assertEquals(next.value, 10);
});

Deno.test("withPermit limits starts, whether code fails or never ends", async () => {
  using clock = fakeClock();
  const limiter = new RateLimiter(1);
  const seen = [never, () => JSON.parse(""), () => clock.now]
    .map((code) => watch(limiter.withPermit(code)));
  await clock.runAll();
  assertInstanceOf(seen[1].error, SyntaxError);
  assertEquals(seen[2].value, 2);
});

Deno.test("a limiter has a timer only while somebody waits", async () => {
  using clock = fakeClock();
  const limiter = new RateLimiter(1, 10);
  await limiter.acquire();
  assertEquals(clock.timers, 0);
  const thread = newThread(() => limiter.acquire());
  await turn();
  assertEquals(clock.timers, 1);
  thread.interrupt();
  assertEquals(clock.timers, 0);
  limiter.acquire();
  await clock.tick(10);
  assertEquals(clock.timers, 0);
});

Deno.test("a limiter works under fake timers that leave the clock real", async () => {
  using clock = fakeClock({ performance: false });
  const limiter = new RateLimiter(1, 600);
  const seen = [1, 1, 1].map((n) => watch(limiter.acquire(n)));
  await clock.tick(900);
  assertEquals(values(seen), [true, true, undefined]);
  await clock.runAll();
  assertEquals(seen[2].value, true);
});

Deno.test("on the real clock, no permit is early", async () => {
  const limiter = new RateLimiter(2, 0.0035);
  const start = getTime();
  const times = await Promise.all(
    Array.from({ length: 20 }, () => limiter.withPermit(getTime)),
  );
  times.forEach((time, i) =>
    assertGreaterOrEqual(time - start, Math.floor(i / 2) * 0.0035)
  );
});

Deno.test("only a waiter that is no daemon keeps the process alive", async () => {
  const output = await outputOf(`
    import { newThread, RateLimiter, sleep } from "@tinyts/utils";
    const inDaemon = (limiter) => newThread(() => limiter.acquire(), { daemon: true });
    const [idle, slow, fast] = [3600, 3600, 0.05].map((s) => new RateLimiter(1, s));
    for (const limiter of [idle, slow, fast]) await limiter.acquire();
    inDaemon(slow);
    inDaemon(fast);
    await sleep(0.001);
    console.log(await fast.acquire());`);
  assertEquals(output, "true");
});

Deno.test("a limiter keeps nothing of the uses that have left its window", async () => {
  const bytes = await outputOf(`
    import process from "node:process";
    import { RateLimiter } from "@tinyts/utils";
    const limiter = new RateLimiter(100, 0.00001);
    function heapAfter(uses) {
      while (uses > 0) if (limiter.tryAcquire()) uses--;
      gc();
      return process.memoryUsage().heapUsed;
    }
    const before = heapAfter(50_000);
    console.log((heapAfter(200_000) - before) / 200_000);`);
  assertLessOrEqual(Number(bytes), 5);
});

Deno.test("a limiter refuses bad arguments, and uses nothing for them", async () => {
  for (const permits of [0, 1.5, Infinity, "1", undefined]) {
    assertThrows(
      () => new RateLimiter(permits),
      IllegalArgumentError,
      "permits",
    );
  }
  for (const seconds of [0, -1, NaN, Infinity, "1", { seconds: 1 }]) {
    assertThrows(
      () => new RateLimiter(1, seconds),
      IllegalArgumentError,
      "seconds",
    );
  }
  const limiter = new RateLimiter(2, 3600);
  const tooMany =
    "Cannot acquire: permits must be at most the limit of 2, received 3";
  assertThrows(() => limiter.tryAcquire(3), IllegalArgumentError, tooMany);
  await assertRejects(() => limiter.acquire(3), IllegalArgumentError, tooMany);
  for (
    const call of [
      () => limiter.acquire(-1),
      () => limiter.acquire(1, NaN),
      () => limiter.withPermit(1),
    ]
  ) await assertRejects(call, IllegalArgumentError);
  assertEquals([2, 0, 1].map((n) => limiter.tryAcquire(n)), [
    true,
    true,
    false,
  ]);
});
