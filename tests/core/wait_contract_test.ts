// The one contract that every wait of the library keeps.
import { assert, assertEquals, assertInstanceOf } from "@std/assert";
import { getEventListeners } from "node:events";
import * as lib from "@tinyts/utils";
import { fakeClock, gate, never, turn, watch } from "../_support.ts";

const { BlockingQueue, Executors, InterruptedError, TimeoutError } = lib;

const HELD_LOCK = Symbol("any held lock");

// Each entry, given the clock, makes something to wait for:
// - wait(seconds) starts the wait, and wake() lets it succeed with `value`;
// - timeout is what it gives at its own limit, if it can have one;
// - left() counts what is still there to be taken, if it takes something.
const waits = {
  "Thread.join"() {
    const end = gate();
    const thread = lib.newThread(() => end.promise);
    return { wait: () => thread.join(), wake: () => end.open(7), value: 7 };
  },
  "Thread.joined"() {
    const end = gate();
    const thread = lib.newThread(() => end.promise);
    return bounded((s) => thread.joined(s), end.open);
  },
  "CountDownLatch.await"() {
    const latch = new lib.CountDownLatch(1);
    return bounded((s) => latch.await(s), () => latch.countDown());
  },
  "CountDownLatch.countDownAndWait"() {
    const latch = new lib.CountDownLatch(2);
    return bounded((s) => latch.countDownAndWait(s), () => latch.countDown());
  },
  "CyclicBarrier.await"() {
    const barrier = new lib.CyclicBarrier(2);
    return {
      wait: (s) => barrier.await(s),
      wake: () => void barrier.await(),
      value: 1,
      timeout: TimeoutError,
    };
  },
  "Semaphore.acquire"() {
    const semaphore = new lib.Semaphore(0);
    return {
      ...bounded((s) => semaphore.acquire(1, s), () => semaphore.release()),
      left: () => semaphore.availablePermits,
    };
  },
  "Semaphore.withPermit"() {
    const semaphore = new lib.Semaphore(0);
    return {
      wait: () => semaphore.withPermit(() => 7),
      wake: () => semaphore.release(),
      value: 7,
    };
  },
  "Mutex.lock": () => locking((mutex) => mutex.lock()),
  "Mutex.withLock": () => ({
    ...locking((mutex) => mutex.withLock(() => 7)),
    value: 7,
    left: undefined,
  }),
  "KeyedMutex.lock": () => lockingKey((mutex) => mutex.lock("key")),
  "KeyedMutex.withLock": async () => ({
    ...await lockingKey((mutex) => mutex.withLock("key", () => 7)),
    value: 7,
    left: undefined,
  }),
  "RateLimiter.acquire": (clock) => ({
    ...limiting(clock, (limiter, s) => limiter.acquire(1, s)),
    value: true,
    timeout: false,
  }),
  "RateLimiter.withPermit": (clock) => ({
    ...limiting(clock, (limiter) => limiter.withPermit(() => 7)),
    value: 7,
    left: undefined,
  }),
  "BlockingQueue.take": () => taking((queue) => queue.take()),
  "BlockingQueue.poll": () => ({
    ...taking((queue, s) => queue.poll(s)),
    timeout: undefined,
  }),
  "BlockingQueue iteration": () => ({
    ...taking((queue) => queue[Symbol.asyncIterator]().next()),
    value: { done: false, value: 7 },
  }),
  "BlockingQueue.put": () => giving((queue) => queue.put(7)),
  "BlockingQueue.offer": () => ({
    ...giving((queue, s) => queue.offer(7, s)),
    value: true,
    timeout: false,
  }),
  "Pool.awaitTermination"() {
    const pool = Executors.newThreadPool(1);
    return bounded((s) => pool.awaitTermination(s), () => pool.shutdown());
  },
  "Pool.awaitIdle"() {
    const { pool, wake } = busyPool();
    return bounded((s) => pool.awaitIdle(s), wake);
  },
  "Pool.shutdownAndWait"() {
    const { pool, wake } = busyPool();
    return bounded((s) => pool.shutdownAndWait(s), wake);
  },
  "Executor.submit"() {
    const { pool, wake } = busyPool();
    return { wait: () => pool.submit(() => 7), wake, value: 7 };
  },
  "Executor.map"() {
    const { pool, wake } = busyPool();
    const wait = () => pool.map([7], (n) => n).next();
    return { wait, wake, value: { done: false, value: 7 } };
  },
  runAsync() {
    const pool = Executors.newThreadPool(1);
    return following((p) => lib.withThreads(pool, () => lib.runAsync(() => p)));
  },
  singleFlight: () => following((p) => lib.singleFlight(() => p)()),
  interruptibly: () => following((p) => lib.interruptibly(async () => await p)),
  withSignal: () =>
    following((p) => lib.withSignal(new AbortController().signal, () => p)),
  withTimeout: () => ({
    ...following((p, s) => lib.withTimeout(s, () => p)),
    timeout: TimeoutError,
  }),
  orTimeout: () => ({ ...following(lib.orTimeout), timeout: TimeoutError }),
  completeOnTimeout: () => ({
    ...following((p, s) => lib.completeOnTimeout(p, s, () => "late")),
    timeout: "late",
  }),
};

function bounded(wait, wake) {
  return { wait, wake, value: true, timeout: false };
}

function following(wait) {
  const { promise, open } = gate();
  return { wait: (s) => wait(promise, s), wake: () => open(7), value: 7 };
}

function locking(wait) {
  const mutex = new lib.Mutex();
  return {
    wait: () => wait(mutex),
    wake: mutex.tryLock().unlock,
    value: HELD_LOCK,
    left: () => Number(!mutex.isLocked),
  };
}

async function lockingKey(wait) {
  const mutex = new lib.KeyedMutex();
  return {
    wait: () => wait(mutex),
    wake: (await mutex.lock("key")).unlock,
    value: HELD_LOCK,
    left: () => Number(!mutex.isLocked("key")),
  };
}

// Only time wakes it. Counting what is left uses that up.
function limiting(clock, wait) {
  const limiter = new lib.RateLimiter(1, 30);
  limiter.tryAcquire();
  return {
    wait: (s) => wait(limiter, s),
    wake: () => clock.spin(30),
    left: () => Number(limiter.tryAcquire()),
  };
}

function taking(wait) {
  const queue = new BlockingQueue();
  return {
    wait: (s) => wait(queue, s),
    wake: () => void queue.put(7),
    value: 7,
    left: () => queue.size,
  };
}

function giving(wait) {
  const queue = new BlockingQueue(1);
  queue.put(0);
  return {
    wait: (s) => wait(queue, s),
    wake: () => void queue.take(),
    value: undefined,
    left: () => 1 - queue.size,
  };
}

function busyPool() {
  const pool = Executors.newThreadPool(1);
  const { promise, open } = gate();
  pool.run(() => promise);
  return { pool, wake: open };
}

/** Starts the wait in a thread that `interrupt` reaches through a signal. */
async function start(subject, seconds, { interrupted = false } = {}) {
  const controller = new AbortController();
  const interrupt = () => controller.abort("stop");
  if (interrupted) interrupt();
  let seen;
  lib.newThread(() => {
    const promise = subject.wait(seconds);
    seen = watch(promise);
    return promise.catch(() => {});
  }, { signal: controller.signal });
  await turn();
  const listeners = () => getEventListeners(controller.signal, "abort").length;
  return { seen, interrupt, listeners };
}

function assertSucceeded(seen, { value }) {
  assertEquals(seen.state, "resolved");
  if (value === HELD_LOCK) assertInstanceOf(seen.value.unlock, Function);
  else assertEquals(seen.value, value);
}

function assertInterrupted(seen) {
  assertInstanceOf(seen.error, InterruptedError);
  assertEquals(seen.error.cause, "stop");
}

// A waiter left behind would take what `wake` brings.
async function assertNoWaiter(subject) {
  subject.wake();
  await turn();
  if (subject.left) assertEquals(subject.left(), 1);
}

const cases = {
  async success(subject) {
    const run = await start(subject, 60);
    assertEquals(run.seen.state, "pending");
    subject.wake();
    await turn();
    assertSucceeded(run.seen, subject);
    if (subject.left) assertEquals(subject.left(), 0);
    return run;
  },

  // A wait with no limit of its own gets one from outside.
  async timeout(subject, clock) {
    const hasLimit = "timeout" in subject;
    const wait = (s) => lib.withTimeout(s, () => subject.wait(Infinity));
    const run = await start(hasLimit ? subject : { wait }, 2);
    await clock.tick(1.999);
    assertEquals(run.seen.state, "pending");
    await clock.tick(0.001);
    await turn();
    if (hasLimit && subject.timeout !== TimeoutError) {
      assertEquals(run.seen.state, "resolved");
      assertEquals(run.seen.value, subject.timeout);
    } else assertInstanceOf(run.seen.error, TimeoutError);
    await assertNoWaiter(subject);
    return run;
  },

  async "interrupted before, though it need not wait"(subject) {
    subject.wake();
    await turn();
    const run = await start(subject, 60, { interrupted: true });
    assertInterrupted(run.seen);
    if (subject.left) assertEquals(subject.left(), 1);
    return run;
  },

  async "interrupted during"(subject) {
    const run = await start(subject, 60);
    run.interrupt();
    await turn();
    assertInterrupted(run.seen);
    await assertNoWaiter(subject);
    return run;
  },

  async "interrupted, then woken in the same tick"(subject) {
    const run = await start(subject, 60);
    run.interrupt();
    await assertNoWaiter(subject);
    assertInterrupted(run.seen);
    return run;
  },

  async "woken, then interrupted in the same tick"(subject) {
    const run = await start(subject, 60);
    subject.wake();
    run.interrupt();
    await turn();
    const succeeded = run.seen.state === "resolved";
    if (succeeded) assertSucceeded(run.seen, subject);
    else assertInterrupted(run.seen);
    if (subject.left) assertEquals(subject.left(), succeeded ? 0 : 1);
    return run;
  },

  // After a long burst, a result is held back until the event loop has turned.
  async "woken late in a burst, then interrupted"(subject) {
    const run = await start(subject, 60);
    for (let i = 0; i < 2000; i++) lib.sleep(0);
    subject.wake();
    for (let i = 0; i < 20; i++) await null;
    run.interrupt();
    await turn();
    assert(run.seen.state !== "pending");
    if (subject.left) {
      assertEquals(subject.left(), run.seen.state === "resolved" ? 0 : 1);
    }
    return run;
  },
};

for (const [name, make] of Object.entries(waits)) {
  for (const [title, check] of Object.entries(cases)) {
    Deno.test(`${name}: ${title}`, async () => {
      using clock = fakeClock();
      const run = await check(await make(clock), clock);
      assertEquals([clock.timers, run.listeners()], [0, 0]);
    });
  }

  // The test runner fails on an unhandled rejection.
  Deno.test(`${name}: an interrupt is no unhandled rejection`, async () => {
    using clock = fakeClock();
    const subject = await make(clock);
    const promises = [];
    const thread = lib.newThread(async () => {
      promises.push(subject.wait(60));
      await lib.sleep(60);
      promises.push(subject.wait(60));
    });
    await turn();
    thread.interrupt("stop");
    await turn();
    const seen = promises.map(watch);
    await turn();
    assertEquals(seen.length, 2);
    seen.forEach(assertInterrupted);
    assertEquals(clock.timers, 0);
  });
}

const HAND_OVERS = [
  "BlockingQueue.take",
  "BlockingQueue.put",
  "Semaphore.acquire",
  "Mutex.lock",
  "KeyedMutex.lock",
  "RateLimiter.acquire",
];

Deno.test("what is handed to a guarded wait as it is cancelled is not lost", async () => {
  for (const name of HAND_OVERS) {
    for (const burst of [0, 2000]) {
      using clock = fakeClock();
      const subject = await waits[name](clock);
      const controller = new AbortController();
      const seen = watch(
        lib.withSignal(controller.signal, () => subject.wait(60)),
      );
      await turn();
      for (let i = 0; i < burst; i++) lib.sleep(0);
      subject.wake();
      controller.abort();
      await turn();
      assertEquals(subject.left(), seen.state === "resolved" ? 0 : 1, name);
    }
  }
});

const GUARDS = {
  direct: (code) => () => lib.withTimeout(60, code),
  interruptibly: (code) => () => lib.interruptibly(code),
  awaited: (code) => async () =>
    await lib.withTimeout(60, async () => await code()),
  "in a task": (code) => () => lib.future(code),
};

for (const [kind, guard] of Object.entries(GUARDS)) {
  Deno.test(`what is handed over is not lost at any depth of scopes: ${kind}`, async () => {
    for (const name of HAND_OVERS) {
      for (let depth = 1; depth <= 4; depth++) {
        for (let hops = 0; hops < 20; hops++) {
          using clock = fakeClock();
          const subject = await waits[name](clock);
          let code = () => subject.wait(60);
          for (let i = 0; i < depth; i++) code = guard(code);
          const controller = new AbortController();
          const seen = watch(lib.withSignal(controller.signal, code));
          // What the same signal cuts short elsewhere makes no difference.
          lib.withSignal(controller.signal, () => lib.sleep(60));
          await turn();
          subject.wake();
          for (let i = 0; i < hops; i++) await null;
          controller.abort();
          await turn();
          assert(seen.state !== "pending");
          assertEquals(
            subject.left(),
            seen.state === "resolved" ? 0 : 1,
            `${name} ${depth} ${hops}`,
          );
        }
      }
    }
  });
}

Deno.test("a value that comes of the interrupt itself is never given", async () => {
  for (
    const notice of [
      () => lib.sleep(60),
      lib.isInterrupted,
      () => lib.future(() => lib.sleep(60)),
    ]
  ) {
    const queue = new BlockingQueue();
    const controller = new AbortController();
    const seen = watch(lib.withSignal(controller.signal, async () => {
      await queue.take();
      return await notice();
    }));
    queue.put(1);
    controller.abort("stop");
    await turn();
    assertInterrupted(seen);
  }
});

Deno.test("a guarded wait that need not wait keeps its success, late in a burst too", async () => {
  const queue = new BlockingQueue();
  const results = Executors.newThreadPool(2).map([1, 2], (n) => n);
  await results.next();
  await turn();
  using _ = fakeClock();
  for (let i = 0; i < 2000; i++) lib.sleep(0);
  const controller = new AbortController();
  const seen = [() => queue.offer(7), () => results.next()]
    .map((wait) => watch(lib.withSignal(controller.signal, wait)));
  controller.abort();
  await turn();
  assertEquals(seen.map(({ value }) => value), [true, {
    done: false,
    value: 2,
  }]);
  assertEquals(queue.size, 1);
});

Deno.test("interruptibly gives up on a promise that never settles", async () => {
  const run = await start({ wait: () => lib.interruptibly(never) }, 0);
  run.interrupt();
  await turn();
  assertInterrupted(run.seen);
});
