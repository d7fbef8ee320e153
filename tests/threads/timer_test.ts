import {
  assert,
  assertEquals,
  assertMatch,
  assertRejects,
  assertThrows,
} from "@std/assert";
import {
  Executors,
  IllegalArgumentError,
  newThread,
  RejectedExecutionError,
  sleep,
} from "@tinyts/utils";
import { captureErrors, fakeClock, watch } from "../_support.ts";

/** The times at which a repeating task starts, given how long each run takes. */
async function starts(method, durations) {
  using clock = fakeClock();
  const origin = clock.now;
  const times = [];
  const handle = Executors.newTimer(4)[method](0.5, 1.1, async () => {
    times.push(Math.round((clock.now - origin) * 1000));
    if (times.length === durations.length) handle.cancel();
    await sleep(durations[times.length - 1]);
  });
  await clock.tick(1000);
  assertEquals(clock.timers, 0);
  return times;
}

Deno.test("a fixed rate neither drifts nor overlaps, and skips missed runs", async () => {
  assertEquals(await starts("runAtFixedRate", [0.3, 2.5, 0, 0]), [
    500,
    1600,
    4900,
    6000,
  ]);
  assertEquals(
    (await starts("runAtFixedRate", Array(501).fill(0.3))).at(-1),
    500 + 500 * 1100,
  );
});

Deno.test("a fixed delay counts from the end of each run", async () => {
  assertEquals(await starts("runWithFixedDelay", [0.3, 2.5, 0]), [
    500,
    1900,
    5500,
  ]);
});

Deno.test("a fixed rate keeps going where performance.now is real", async () => {
  using clock = fakeClock({ performance: false });
  let runs = 0;
  using _ = Executors.newTimer().runAtFixedRate(100, 100, () => runs++);
  await clock.tick(550);
  assertEquals(runs, 5);
});

Deno.test("delayed tasks run in order of time, on the timer's threads", async () => {
  using clock = fakeClock();
  const timer = Executors.newTimer();
  const events = [];
  timer.runAfter(2, () => events.push("second"));
  timer.runAfter(1, async () => (await sleep(5), events.push("first")));
  timer.runAfter(1, () => events.push("cancelled")).cancel();
  const last = timer.schedule(3, () => events.length);
  assertEquals(timer.queuedCount, 3);
  await clock.tick(6);
  assertEquals([events, await last], [["first", "second"], 2]);
});

Deno.test("cancel lets a run in progress end", async () => {
  using clock = fakeClock();
  const slept = [];
  const handle = Executors.newTimer().runAtFixedRate(
    0,
    0,
    async () => slept.push(await sleep(2)),
  );
  await clock.tick(1);
  handle.cancel();
  await clock.tick(9);
  assertEquals(slept, [true]);
});

Deno.test("a failure, or an interrupt of the scheduler, ends a repeating task", async () => {
  using clock = fakeClock();
  using errors = captureErrors();
  const timer = Executors.newTimer();
  const runs = [0, 0];
  timer.runAtFixedRate(1, 1, () => ++runs[0] < 2 || JSON.parse(""));
  const thread = newThread(
    () => (timer.runAtFixedRate(1, 1, () => runs[1]++), sleep(99)),
  );
  await clock.tick(3.5);
  thread.interrupt();
  await clock.tick(9);
  assertEquals([runs, errors.lines.length, clock.timers], [[2, 3], 1, 0]);
  assertMatch(errors.lines[0], /timer-\d+-thread-1.*SyntaxError/);
});

Deno.test("an interrupted run that answers with its own AbortError is not reported", async () => {
  using clock = fakeClock();
  using errors = captureErrors();
  const timer = Executors.newTimer();
  timer.runWithFixedDelay(0, 1, async () => {
    await sleep(60);
    throw new DOMException("The request was aborted", "AbortError");
  });
  await clock.tick(1);
  timer.shutdownNow();
  assert(await timer.awaitTermination());
  assertEquals(errors.lines, []);
});

Deno.test("after shutdown, delayed tasks still run and repeating ones stop", async () => {
  using clock = fakeClock();
  const timer = Executors.newTimer();
  let runs = 0;
  timer.runWithFixedDelay(1, 1, () => runs++);
  const delayed = timer.schedule(5, () => "ran");
  await clock.tick(1.5);
  const terminated = watch(timer.shutdownAndWait());
  assertThrows(
    () => timer.runAtFixedRate(0, 1, () => runs++),
    RejectedExecutionError,
  );
  await assertRejects(
    () => timer.schedule(0, () => {}),
    RejectedExecutionError,
  );
  await clock.tick(3);
  assertEquals(terminated.state, "pending");
  await clock.tick(0.5);
  assertEquals([await delayed, runs, terminated.value], ["ran", 1, true]);
});

Deno.test("shutdownNow drops delayed tasks, and settles them", async () => {
  using clock = fakeClock();
  const timer = Executors.newTimer();
  const seen = watch(timer.schedule(5, () => {}));
  timer.runAtFixedRate(1, 1, () => {});
  assertEquals(timer.shutdownNow(), 2);
  assert(await timer.awaitTermination(0));
  assertEquals([seen.error.name, clock.timers], ["AbortError", 0]);
});

Deno.test("a timer refuses bad arguments", async () => {
  const timer = Executors.newTimer();
  await assertRejects(
    () => timer.schedule(() => {}, 1),
    IllegalArgumentError,
    "seconds",
  );
  assertThrows(
    () => timer.runAtFixedRate(0, NaN, () => {}),
    IllegalArgumentError,
    "period",
  );
  assertThrows(() => timer.runAfter(1), IllegalArgumentError, "code");
});
