import { assertEquals } from "@std/assert";
import * as lib from "@tinyts/utils";
import { fakeClock, never, watch } from "../_support.ts";
import { moduleOf, newPool } from "../workers/_workers.ts";
import { after, differs, fails, gives, section } from "./_page.ts";

const { Executors, TimeoutError } = lib;

/** Runs a check on a fake clock, where it must take `seconds`. */
function takes(seconds, check) {
  return async (run, variables) => {
    using clock = fakeClock();
    const outcome = watch(check(run, variables).then(() => clock.now));
    const start = clock.now;
    await clock.tick(60);
    if (outcome.state === "rejected") throw outcome.error;
    assertEquals(Math.round(outcome.value - start), seconds);
  };
}

/** Checks when `code` starts in 10 seconds, if its first run takes `busy`. */
function runsAt(expected, busy = 0) {
  return async (run) => {
    using clock = fakeClock();
    const [start, times] = [lib.getTime(), []];
    const task = await run({
      async code() {
        times.push(Math.round(lib.getTime() - start));
        if (busy && times.length === 1) await lib.sleep(busy);
      },
    });
    await clock.tick(10.5);
    task?.cancel();
    assertEquals(times, expected);
  };
}

const slowly = (value) => lib.delay(3, () => value);
const upTo3 = (n) => n < 3 ? n + 1 : undefined;
const rounded = ([value, seconds]) => [value, Math.round(seconds)];

/** Checks by how much the value grows in two seconds. */
const grows = (expected) => async (run) => {
  using clock = fakeClock();
  const before = await run();
  await clock.tick(2);
  assertEquals(Math.round(await run() - before), expected);
};

section(
  "timing",
  () => ({ seconds: 2, start: 0, code: () => slowly("x"), step: upTo3 }),
  {
    "getTime()": differs(grows(2)),
    "Date.now()": grows(2000),
    "Math.round(seconds * 1e9)": gives(2_000_000_000),
    "await sleep(seconds, { start })": takes(
      1,
      (run) => gives(true, { start: lib.getTime() - 1 })(run),
    ),
    "await delay(seconds, code, { start })": takes(
      1,
      (run) => gives("x", { start: lib.getTime() - 1, code: () => "x" })(run),
    ),
    "timeOf(code)": takes(3, after(Math.round, 3)),
    "timeIt(code)": takes(3, after(rounded, ["x", 3])),
    "zipWithDuration(promise)": takes(
      3,
      (run) => after(rounded, ["x", 3], { promise: slowly("x") })(run),
    ),
    "slow(xs, seconds, { delayedElements: n })": takes(
      2,
      gives([1, 2, 3], { xs: [1, 2, 3], n: 2 }),
    ),
    "runFor(seconds, step)": [
      gives(true, { step: () => false }),
      gives(false, { seconds: 0, step: () => true }),
    ],
    "runFor(seconds, start, step)": [
      gives(true, { seconds: 60 }),
      gives(false, { seconds: -1 }),
    ],
    "callFor(seconds, start, step)": [
      gives([[1, 2, 3], true], { seconds: 60 }),
      gives([[1], false], { seconds: 0 }),
    ],
    "unfoldFor(seconds, start, step)": gives([[0, 1, "end"], true], {
      seconds: 60,
      step: (n) => n < 2 ? [n, n + 1] : ["end"],
    }),
  },
);

const answer = () => 42;
const submitted = (pool) => pool.submit(answer);
const firstThread = (builder) =>
  builder.newThreadPool(1).submit(lib.currentThread);

function runWhenShutDown(builder) {
  const pool = builder.newThreadPool(1);
  pool.shutdown();
  return lib.printout(() => pool.run(() => lib.print("ran")));
}

const leavingWork = {
  code: () => (lib.run(slowly), 42),
  awaitTermination: true,
};

section("threads", () => ({
  code: answer,
  seconds: 2,
  size: 1,
  keepAlive: 0.001,
  first: 1,
  period: 2,
  x: 1,
  promise: never(),
  pool: Executors.newThreadPool(1),
  timer: Executors.newTimer(),
  factory: new lib.KeepThreadsFactory(),
  latch: new lib.CountDownLatch(1),
  queue: new lib.BlockingQueue(0),
}), {
  "newThread(code, { name, start, daemon, waitForChildren })": after(
    (thread) => [thread.name, thread.isAlive, thread.isDaemon],
    ["t", false, true],
    { name: "t", start: false, daemon: true, waitForChildren: true },
  ),
  "await thread.joined(seconds)": takes(
    2,
    (run) => gives(false, { thread: lib.newThread(slowly) })(run),
  ),
  "await workers.threads[0].isSpinning({ seconds, threshold })": [
    async (run) => {
      await using workers = newPool({}, moduleOf("export function idle() {}"));
      await workers.call("idle", []);
      // No thread uses more than the whole of a core.
      assertEquals(await run({ workers, seconds: 0.2, threshold: 1 }), false);
    },
    differs(
      fails(TypeError, {
        workers: { threads: [lib.currentThread()] },
        threshold: 1,
      }),
    ),
  ],
  "currentThread()": after((thread) => thread.name, "main"),
  "isInterrupted()": [
    gives(false),
    differs((run) =>
      lib.newThread(async () => {
        lib.currentThread().interrupt();
        assertEquals([await run(), await run()], [true, true]);
      }).join()
    ),
  ],
  "availableProcessors()": after((n) => Number.isInteger(n) && n >= 1, true),
  "Executors.newThreadPool(size, { keepAlive })": after(submitted, 42),
  "Executors.newUnlimitedThreadPool({ keepAlive })": after(submitted, 42),
  "Executors.newTimer(size)": takes(
    2,
    after((timer) => timer.schedule(2, answer), 42),
  ),
  "Executors.global": after(submitted, 42),
  "Executors.silent": after(runWhenShutDown, ""),
  "Executors.withDaemons": after(
    async (builder) => (await firstThread(builder)).isDaemon,
    true,
  ),
  "Executors.withFactory(factory)": after(
    async (builder, { factory }) =>
      await firstThread(builder) === factory.allThreads[0],
    true,
  ),
  "Executors.withRejectionPolicy(policy)": after(runWhenShutDown, "refused", {
    policy: () => lib.print("refused"),
  }),
  "pool.run(code)": runsAt([0]),
  "await pool.awaitTermination(seconds)": takes(2, gives(false)),
  "await pool.shutdownAndWait(seconds, { force })": after(
    (ended, { pool }) => [ended, pool.isShutdown],
    [true, true],
    { force: true },
  ),
  "await withThreads(size, code, { awaitTermination })": takes(
    3,
    gives(42, leavingWork),
  ),
  "await withThreads(code, { awaitTermination })": takes(
    3,
    gives(42, leavingWork),
  ),
  "await withThreads(pool, code, { shutdown })": after(
    (value, { pool }) => [value, pool.isShutdown],
    [42, true],
    { shutdown: true },
  ),
  "theThreads()": after((pool) => pool === Executors.global, true),
  "future(code)": gives(42),
  "await runAsync(code)": gives(42),
  "run(code)": runsAt([0]),
  "runAfter(seconds, code)": runsAt([2]),
  "delayedFuture(seconds, code)": takes(2, gives(42)),
  "timer.schedule(seconds, code)": takes(2, gives(42)),
  "timer.runAfter(seconds, code)": runsAt([2]),
  "timer.runAtFixedRate(first, period, code)": [
    runsAt([1, 3, 5, 7, 9]),
    differs(runsAt([1, 7, 9], 5)),
  ],
  "timer.runWithFixedDelay(first, period, code)": runsAt([1, 8, 10], 5),
  "timer.shutdown()": after((_, { timer }) => timer.isShutdown, true),
  "orTimeout(promise, seconds, { onTimeout })": takes(
    2,
    fails(TimeoutError, { onTimeout: answer }),
  ),
  "withTimeout(seconds, code)": takes(2, fails(TimeoutError, { code: never })),
  "completeOnTimeout(promise, seconds, fallback, { strict })": takes(
    2,
    gives(42, { fallback: answer, strict: true }),
  ),
  "new KeepThreadsFactory()": after(
    (factory) => factory.newThread(answer) === factory.allThreads[0],
    true,
  ),
  "factory.allThreads": gives([]),
  "factory.reset()": (run, variables) => {
    variables.factory.newThread(answer);
    return after((_, { factory }) => factory.allThreads, [])(run, variables);
  },
  "MarkedThreadsFactory": after(
    (factory) => lib.isMarkedThread(factory.newThread(answer)),
    true,
  ),
  "MarkedThread": after(
    (Marked) => lib.isMarkedThread(new Marked(answer)),
    true,
  ),
  "isMarkedThread(thread)": gives(false, { thread: lib.currentThread() }),
  "await latch.await(seconds)": takes(2, gives(false)),
  "await latch.countDownAndWait(seconds)": gives(true),
  "await barrier.await(seconds)": takes(
    2,
    fails(TimeoutError, { barrier: new lib.CyclicBarrier(2) }),
  ),
  "await semaphore.acquire(permits, seconds)": takes(
    2,
    gives(false, { semaphore: new lib.Semaphore(1), permits: 2 }),
  ),
  "await queue.offer(x, seconds)": takes(2, gives(false)),
  "await queue.poll(seconds)": differs(takes(2, gives(undefined))),
  "Option.of(await queue.poll(seconds))": takes(2, gives(lib.None)),
});
