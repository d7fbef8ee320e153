// The rules of docs/interruption.md that no single function owns.
import {
  assert,
  assertEquals,
  assertFalse,
  assertInstanceOf,
  assertRejects,
} from "@std/assert";
import { getEventListeners } from "node:events";
import {
  BlockingQueue,
  checkInterrupted,
  CountDownLatch,
  currentThread,
  Executors,
  InterruptedError,
  isInterrupted,
  newThread,
  orTimeout,
  runFor,
  Semaphore,
  sleep,
  TimeoutError,
  uninterruptibly,
  withSignal,
  withTimeout,
} from "@tinyts/utils";
import { fakeClock, gate, turn, watch } from "../_support.ts";

Deno.test("a scope follows its code through await, timers and callbacks", async () => {
  const seen = [];
  const note = () => seen.push(`${currentThread().name} ${isInterrupted()}`);
  const thread = newThread(async () => {
    await null;
    note();
    queueMicrotask(note);
    await new Promise((go) => setTimeout(() => go(note())));
  }, { name: "t" });
  thread.interrupt();
  await thread.join();
  note();
  assertEquals(seen, ["t true", "t true", "t true", "main false"]);
});

Deno.test("an interrupt reaches all that was started inside, but for a shield", async () => {
  using clock = fakeClock();
  const pool = Executors.newThreadPool(1);
  const timer = Executors.newTimer();
  let seen;
  const parent = newThread(() => {
    seen = [
      newThread(() => newThread(() => sleep(9)).join()),
      uninterruptibly(() => newThread(() => sleep(9))),
    ].map((thread) => uninterruptibly(() => thread.join())).concat(
      pool.submit(() => sleep(9)),
      pool.submit(() => sleep(9)),
      timer.schedule(9, () => true),
    ).map(watch);
    return sleep(9);
  });
  await clock.tick(1);
  parent.interrupt();
  await clock.tick(8);
  assertEquals(
    seen.map(({ value, error }) => error?.name ?? value),
    ["AbortError", true, false, "AbortError", "AbortError"],
  );
});

Deno.test("work that outlives its scope loses its limit and keeps the outer tie", async () => {
  using clock = fakeClock();
  const later = gate();
  let child, slept, leftover;
  const parent = newThread(async () => {
    await withTimeout(1, () =>
      withTimeout(2, () => {
        child = newThread(() => sleep(99));
        slept = watch(sleep(99));
        leftover = later.promise.then(isInterrupted);
      }));
    await sleep(99);
  });
  await clock.tick(10);
  assertEquals([child.isInterrupted, slept.state], [false, "pending"]);
  parent.interrupt();
  later.open();
  assertEquals([await child.join(), slept.value], [false, false]);
  assert(await leftover);
});

Deno.test("an ended limit gives way to the next one out", async () => {
  using clock = fakeClock();
  const seen = [];
  const outer = withTimeout(5, async () => {
    const child = await withTimeout(1, () =>
      newThread(async () => {
        await sleep(0.5);
        for (let i = 0; i < 3; i++) {
          clock.spin(2);
          seen.push(isInterrupted());
        }
      }));
    await child.join();
  });
  await clock.tick(0.5);
  await assertRejects(() => outer, TimeoutError, "5 seconds");
  assertEquals(seen, [false, false, true]);
});

Deno.test("a limit stops a synchronous loop, in a task of another thread too", async () => {
  const pool = Executors.newThreadPool(1);
  const spin = () => {
    while (true) checkInterrupted();
  };
  for (
    const code of [spin, () => pool.submit(spin), () => newThread(spin).join()]
  ) {
    await assertRejects(() => withTimeout(0.01, code), TimeoutError);
  }
});

Deno.test("a limit stops a loop that awaits only ready promises", async () => {
  const loop = async () => {
    while (!isInterrupted()) await null;
  };
  await assertRejects(() => withTimeout(0.01, loop), TimeoutError);
});

Deno.test("a deep chain of scopes is interrupted without recursion", async () => {
  const bottom = gate();
  const nest = (depth) =>
    depth === 0
      ? bottom.open([sleep(99)])
      : newThread(() => nest(depth - 1)).joined();
  const top = newThread(() => nest(30_000));
  const [slept] = await bottom.promise;
  top.interrupt();
  assertFalse(await slept);
});

const readyLoops = {
  "put and take"() {
    const queue = new BlockingQueue(1);
    return () => queue.put(1).then(() => queue.take());
  },
  "hand-over"() {
    const queue = new BlockingQueue(0);
    return () => Promise.all([queue.put(1), queue.take()]);
  },
  acquire() {
    const semaphore = new Semaphore(1);
    return () => semaphore.withPermit(() => {});
  },
  "an empty poll": () => () => new BlockingQueue().poll(),
  "an open latch": () => () => new CountDownLatch(0).await(),
  "a sleep of zero": () => () => sleep(0),
  "an interrupted sleep": () => (currentThread().interrupt(), () => sleep(9)),
  "an interrupted take": () => (
    currentThread().interrupt(),
      () => new BlockingQueue().take().catch(() => {})
  ),
  join: () => () => newThread(() => {}).join(),
  orTimeout: () => () => orTimeout(Promise.resolve(), 9),
  submit() {
    const pool = Executors.newThreadPool(1);
    return () => pool.submit(() => {});
  },
  "a join of a thread that fails": () => () =>
    newThread(() => JSON.parse("")).join().catch(() => {}),
  "an orTimeout that fails": () => () =>
    orTimeout(Promise.reject(), 9).catch(() => {}),
  "an interrupted submit": () => (
    currentThread().interrupt(),
      () => Executors.global.submit(() => {}).catch(() => {})
  ),
  "a discarded submit": () => refusing(Executors.silent),
  "a submit that runs in the caller": () =>
    refusing(Executors.withRejectionPolicy((task) => task())),
};

function refusing(builder) {
  const pool = builder.newThreadPool(1);
  pool.shutdown();
  return () => pool.submit(() => {}).catch(() => {});
}

for (const [name, make] of Object.entries(readyLoops)) {
  Deno.test(`a loop of ready waits lets timers through: ${name}`, async () => {
    let fired = false;
    setTimeout(() => fired = true, 5);
    await newThread(async () => {
      const step = make();
      for (let i = 0; i < 2e7 && !fired; i++) await step();
    }).join();
    assert(fired);
  });
}

Deno.test("an async runFor lets timers through", async () => {
  let fired = false;
  setTimeout(() => fired = true, 5);
  assert(await runFor(30, () => Promise.resolve(!fired)));
});

Deno.test("all that shares a signal shares one listener, and leaves none", async () => {
  const { signal } = new AbortController();
  const pool = Executors.newThreadPool(2);
  const end = gate();
  const work = Array.from({ length: 50 }, () => [
    withSignal(signal, () => end.promise),
    pool.submit(() => end.promise, { signal }),
    newThread(() => end.promise, { signal }).join(),
    pool.map([1], () => end.promise, { signal }).next(),
  ]).flat();
  assertEquals(getEventListeners(signal, "abort").length, 1);
  end.open();
  await Promise.all(work);
  await turn();
  assertEquals(getEventListeners(signal, "abort").length, 0);
});

Deno.test("what one interrupted waiter frees does not go to another", async () => {
  const semaphore = new Semaphore(1);
  let seen;
  const thread = newThread(() => {
    seen = [semaphore.acquire(2), semaphore.acquire(1)].map(watch);
    return sleep(99);
  });
  await turn();
  thread.interrupt();
  await turn();
  for (const { error } of seen) assertInstanceOf(error, InterruptedError);
  assertEquals(semaphore.availablePermits, 1);
});
