import {
  assert,
  assertEquals,
  assertGreater,
  assertInstanceOf,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import {
  IllegalArgumentError,
  InterruptedError,
  newThread,
  retry,
  sleep,
  TimeoutError,
} from "@tinyts/utils";
import { captureErrors, fakeClock, watch } from "../_support.ts";
import { slowToStop } from "./_support.ts";

const fail = (attempt) => Promise.reject(attempt);

async function startsOf(options) {
  using clock = fakeClock();
  const starts = [];
  const seen = watch(retry((n) => (starts.push(clock.now), fail(n)), options));
  await clock.runAll();
  assertEquals(seen.error, starts.length);
  return starts;
}

Deno.test("pauses grow up to maxDelay, and the last error is the outcome", async () => {
  assertEquals(await startsOf({ jitter: 0 }), [0, 0.1, 0.3, 0.7, 1.5]);
  const options = { jitter: 0, delay: 1, factor: 3, maxDelay: 5, attempts: 4 };
  assertEquals(await startsOf(options), [0, 1, 4, 9]);
  assertEquals(await startsOf({ attempts: 1 }), [0]);
});

Deno.test("jitter is the share of each pause that is random", async () => {
  const pauses = [];
  const onRetry = (_error, _attempt, seconds) => pauses.push(seconds);
  await startsOf({ delay: 8, factor: 1, jitter: 0.25, attempts: 50, onRetry });
  assert(pauses.every((seconds) => seconds >= 6 && seconds <= 8));
  assertGreater(new Set(pauses).size, 40);
});

Deno.test("a delay function's seconds are used as they are", async () => {
  const delay = (error, attempt) =>
    error === 1 && attempt === 1 ? 120 : undefined;
  assertEquals(await startsOf({ delay, jitter: 0, attempts: 3 }), [
    0,
    120,
    120.2,
  ]);
  const error = await assertRejects(
    () => retry(fail, { delay: () => NaN }),
    IllegalArgumentError,
  );
  assertEquals(error.cause, 1);
});

Deno.test("endless attempts with no delay do not overflow", async () => {
  const code = (n) => n < 1100 ? fail(n) : n;
  assertEquals(await retry(code, { attempts: Infinity, delay: 0 }), 1100);
});

Deno.test("retryIf and onRetry are awaited, and not called after the last attempt", async () => {
  const log = [];
  const slowly = (name) => async (...args) => {
    await sleep(1);
    return log.push([name, ...args]);
  };
  const options = { retryIf: slowly("if"), onRetry: slowly("on") };
  const starts = await startsOf({
    ...options,
    attempts: 2,
    delay: 3,
    jitter: 0,
  });
  assertEquals([starts, log], [[0, 5], [["if", 1, 1], ["on", 1, 1, 3]]]);
  assertEquals(await startsOf({ retryIf: () => Promise.resolve(false) }), [0]);
  for (const hook of ["retryIf", "onRetry"]) {
    const stop = () => Promise.reject(new Error("stop"));
    await assertRejects(() => retry(fail, { [hook]: stop }), Error, "stop");
  }
});

Deno.test("an attempt past its timeout is interrupted, awaited and retried", async () => {
  using clock = fakeClock();
  using errors = captureErrors();
  const log = [];
  const seen = watch(retry((n) => {
    log.push(clock.now);
    return slowToStop(log, n)().catch((error) => fail(n === 1 ? "own" : error));
  }, { timeout: 5, attempts: 2, delay: 0 }));
  await clock.tick(12);
  assertInstanceOf(seen.error, TimeoutError);
  assertEquals([log, errors.lines], [[0, "1 stopped", 6, "2 stopped"], []]);
});

Deno.test("the caller's scope decides what an interrupt is, not the error's name", async () => {
  const abort = (n) => n < 3 ? fail(new InterruptedError("its own")) : n;
  assertEquals(await retry(abort, { delay: 0 }), 3);

  using errors = captureErrors();
  let attempts = 0;
  const thread = newThread(() =>
    retry(() => {
      attempts++;
      thread.interrupt();
      throw new Error("socket closed");
    }, { onRetry: () => attempts += 100 })
  );
  await assertRejects(() => thread.join(), InterruptedError);
  assertEquals([attempts, errors.lines.length], [1, 1]);
});

Deno.test("an interrupt while a timed-out attempt stops reports only the attempt's own failure", async () => {
  for (const failure of [undefined, new Error("socket closed")]) {
    using clock = fakeClock();
    using errors = captureErrors();
    const attempt = () =>
      slowToStop([], 1)().catch((error) => fail(failure ?? error));
    const seen = watch(retry(attempt, { timeout: 5, totalTimeout: 5.5 }));
    await clock.tick(6);
    assertStringIncludes(seen.error.message, "5.5 seconds");
    assertEquals(
      errors.lines.map((line) => line.includes("socket closed")),
      failure ? [true] : [],
    );
  }
});

Deno.test("what an attempt throws after its timeout is reported if it is not retried", async () => {
  for (const options of [{ attempts: 1 }, { retryIf: () => false }]) {
    using clock = fakeClock();
    using errors = captureErrors();
    const attempt = () => slowToStop([], 1)().catch(() => fail("own"));
    const seen = watch(retry(attempt, { timeout: 5, ...options }));
    await clock.tick(6);
    assertInstanceOf(seen.error, TimeoutError);
    assertEquals(errors.lines, ['Uncaught error in thread "main": own']);
  }
});

Deno.test("retry refuses bad options", async () => {
  const bad = {
    attempts: 0,
    delay: "1",
    factor: 0.5,
    maxDelay: NaN,
    jitter: true,
    timeout: null,
    retryIf: true,
    onRetry: 1,
    retries: 3,
  };
  for (const [name, value] of Object.entries(bad)) {
    await assertRejects(
      () => retry(fail, { [name]: value }),
      IllegalArgumentError,
      name,
    );
  }
});

Deno.test("the last failure is the cause of a totalTimeout", async () => {
  using clock = fakeClock();
  const seen = watch(retry(fail, { delay: () => 2, totalTimeout: 3 }));
  await clock.tick(3);
  assertInstanceOf(seen.error, TimeoutError);
  assertEquals(seen.error.cause, 2);
});
