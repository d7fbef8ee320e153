// Durations are hours, so that the real time which passes meanwhile is noise.
import assert from "node:assert/strict";
import * as lib from "@tinyts/utils";

const { getTime, sleep, TimeoutError, withTimeout } = lib;
const HOUR = 3600;
const never = () => new Promise(() => {});

function assertHours(seconds, hours) {
  assert.ok(Math.abs(seconds - hours * HOUR) < 60, `${seconds} seconds`);
}

/** Registers every case with a runner's `test`, under that runner's `timers`. */
export function defineCases(test, timers) {
  const clock = `${timers.fakesClock ? "fake" : "real"} performance.now`;
  const pass = (hours) => timers.advance(hours * HOUR * 1000);

  function check(name, body) {
    test(`${name} (${clock})`, async () => {
      timers.install();
      try {
        await body();
        assert.equal(timers.hasTimers(), false, "a timer is left");
      } finally {
        timers.uninstall();
      }
    });
  }

  /** Gives the outcome of a promise that must settle in the last half of `hours`. */
  async function after(hours, promise) {
    let settled = false;
    const outcome = promise.catch((error) => error)
      .finally(() => settled = true);
    for (let left = hours; left > 0; left -= 0.5) {
      assert.equal(settled, false, `settled ${left} hours early`);
      await pass(0.5);
    }
    assert.equal(settled, true, "still pending");
    return outcome;
  }

  check("sleep ends on the millisecond", async () => {
    let slept;
    sleep(HOUR).then((result) => slept = result);
    await timers.advance(HOUR * 1000 - 1);
    assert.equal(slept, undefined);
    await timers.advance(1);
    assert.equal(slept, true);
  });

  check("sleep ends after a synchronous jump", async () => {
    const sleeping = sleep(HOUR);
    timers.jump(HOUR * 1000);
    assert.equal(await sleeping, true);
  });

  check("sleep lasts beyond 2^31 ms", async () => {
    let slept;
    sleep(720 * HOUR).then((result) => slept = result);
    await timers.advance(2 ** 31 - 1);
    assert.equal(slept, undefined);
    await timers.advance(720 * HOUR * 1000 - (2 ** 31 - 1));
    assert.equal(slept, true);
  });

  check("sleep counts from start", async () => {
    const start = getTime();
    await after(1, sleep(HOUR));
    assert.equal(await after(2, sleep(3 * HOUR, { start })), true);
    assertHours(getTime() - start, 3);
  });

  check("delay", async () => {
    assert.equal(await after(1, lib.delay(HOUR, () => "value")), "value");
  });

  check("timeOf, timeIt and zipWithDuration", async () => {
    assertHours(await after(1, lib.timeOf(() => sleep(HOUR))), 1);
    assertHours((await after(1, lib.timeIt(() => sleep(HOUR))))[1], 1);
    assertHours((await after(1, lib.zipWithDuration(sleep(HOUR))))[1], 1);
  });

  check("slow", async () => {
    async function collect() {
      const values = [];
      const source = lib.slow([1, 2], 2 * HOUR, { delayedElements: 2 });
      for await (const value of source) values.push(value);
      return values;
    }
    assert.deepEqual(await after(2, collect()), [1, 2]);
  });

  check("runFor, callFor and unfoldFor", async () => {
    const limit = 1.5 * HOUR;
    const next = (n) => lib.delay(HOUR, () => n + 1);
    const pair = async (n) => [n, await next(n)];
    assert.equal(await after(2, lib.runFor(limit, () => sleep(HOUR))), false);
    assert.deepEqual(await after(2, lib.callFor(limit, 0, next)), [
      [1, 2],
      false,
    ]);
    assert.deepEqual(await after(2, lib.unfoldFor(limit, 0, pair)), [
      [0, 1],
      false,
    ]);
  });

  check("withTimeout interrupts at the limit", async () => {
    let slept;
    const work = withTimeout(HOUR, async () => slept = await sleep(9 * HOUR));
    assert.ok(await after(1, work) instanceof TimeoutError);
    assert.equal(slept, false);
  });

  check("withTimeout ends with its work", async () => {
    const work = withTimeout(9 * HOUR, () => sleep(HOUR));
    assert.equal(await after(1, work), true);
  });

  check("withTimeout stops a loop of sleeps", async () => {
    let laps = 0;
    const work = withTimeout(2.5 * HOUR, async () => {
      while (await sleep(HOUR)) laps++;
    });
    assert.ok(await after(2.5, work) instanceof TimeoutError);
    assert.equal(laps, 2);
  });

  check("withTimeout stops a synchronous loop", async () => {
    const work = withTimeout(0.01, () => {
      while (true) {
        if (timers.fakesClock) timers.jump(1);
        lib.checkInterrupted();
      }
    });
    await assert.rejects(work, TimeoutError);
  });

  check("orTimeout and completeOnTimeout", async () => {
    const late = lib.orTimeout(never(), HOUR);
    assert.ok(await after(1, late) instanceof TimeoutError);
    const fallback = lib.completeOnTimeout(never(), HOUR, () => "fallback");
    assert.equal(await after(1, fallback), "fallback");
  });

  check("the synchronizers time out", async () => {
    assert.equal(await after(1, new lib.CountDownLatch(1).await(HOUR)), false);
    assert.equal(await after(1, new lib.Semaphore(0).acquire(1, HOUR)), false);
    assert.equal(await after(1, new lib.BlockingQueue().poll(HOUR)), undefined);
    const barrier = new lib.CyclicBarrier(2);
    assert.ok(await after(1, barrier.await(HOUR)) instanceof TimeoutError);
  });

  check("joined and awaitTermination time out", async () => {
    const thread = lib.newThread(() => sleep(2 * HOUR), { daemon: true });
    assert.equal(await after(1, thread.joined(HOUR)), false);
    assert.equal(await after(1, thread.join()), true);

    const pool = lib.Executors.newThreadPool(1);
    pool.run(() => sleep(2 * HOUR));
    assert.equal(await after(1, pool.shutdownAndWait(HOUR)), false);
    assert.equal(await after(1, pool.awaitTermination(9 * HOUR)), true);
  });

  check("a timer runs delayed and repeating tasks", async () => {
    const timer = lib.Executors.newTimer();
    assert.equal(await after(1, timer.schedule(HOUR, () => "ran")), "ran");
    for (const repeat of ["runAtFixedRate", "runWithFixedDelay"]) {
      let runs = 0;
      const task = timer[repeat](HOUR, HOUR, () => runs++);
      for (let hour = 1; hour <= 3; hour++) {
        await pass(1);
        assert.equal(runs, hour, repeat);
      }
      task.cancel();
    }
    assert.equal(await timer.shutdownAndWait(), true);
  });

  check("a loop of ready waits needs no fake time", async () => {
    const semaphore = new lib.Semaphore(5000);
    while (semaphore.availablePermits > 0) await semaphore.acquire();
  });

  test(`real timers work again afterwards (${clock})`, async () => {
    const start = performance.now();
    assert.equal(await sleep(0.02), true);
    assert.ok(performance.now() - start >= 20);
    await assert.rejects(withTimeout(0.01, never), TimeoutError);
  });
}
