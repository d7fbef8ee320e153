import {
  assert,
  assertEquals,
  assertFalse,
  assertMatch,
  assertRejects,
  assertThrows,
} from "@std/assert";
import { AsyncLocalStorage } from "node:async_hooks";
import {
  currentThread,
  Executors,
  IllegalArgumentError,
  IllegalStateError,
  InterruptedError,
  isInterrupted,
  isMarkedThread,
  KeepThreadsFactory,
  MarkedThreadsFactory,
  newThread,
  RejectedExecutionError,
  sleep,
  TimeoutError,
  withTimeout,
} from "@tinyts/utils";
import { captureErrors, fakeClock, gate, turn, watch } from "../_support.ts";

Deno.test("tasks start in order, never during submit, and at most size at once", async () => {
  const pool = Executors.newThreadPool(3);
  await pool.submit(() => {}); // one thread is idle, and two are yet to be made
  const started = [];
  let running = 0;
  let peak = 0;
  const results = Array.from({ length: 20 }, (_, i) =>
    pool.submit(async () => {
      started.push(i);
      peak = Math.max(peak, ++running);
      if (i % 3 !== 2) await turn();
      running--;
      return i;
    }));
  assertEquals([started.length, pool.activeCount, pool.queuedCount], [
    0,
    3,
    17,
  ]);
  assertEquals(await Promise.all(results), [...results.keys()]);
  assertEquals([started, peak, pool.activeCount], [[...results.keys()], 3, 0]);
});

Deno.test("a queued task runs in its submitter's async context", async () => {
  const storage = new AsyncLocalStorage();
  const pool = Executors.newThreadPool(1);
  const read = async () => (await turn(), storage.getStore());
  const results = ["a", "b"].map((id) =>
    storage.run(id, () => pool.submit(read))
  );
  assertEquals(await Promise.all([...results, pool.submit(read)]), [
    "a",
    "b",
    undefined,
  ]);
});

Deno.test("threads belong to the pool, and the next task starts clean", async () => {
  const factory = new KeepThreadsFactory();
  const pool = Executors.withFactory(factory).newThreadPool(1);
  const submitter = newThread(() => pool.submit(() => sleep(99)));
  await turn();
  const [thread] = factory.allThreads;
  submitter.interrupt();
  assert(thread.isInterrupted);
  assertFalse(await submitter.join());
  thread.interrupt(); // idle, so there is nothing to interrupt
  assertFalse(await pool.submit(isInterrupted));
  assert(
    await pool.submit(() => (currentThread().interrupt(), isInterrupted())),
  );
  assertFalse(await pool.submit(isInterrupted));
  assertEquals([factory.allThreads.length, thread.isAlive], [1, true]);
  assert(await pool.shutdownAndWait());
  assertFalse(thread.isAlive);
  const { allThreads } = factory;
  factory.reset();
  assertEquals(allThreads, []);
});

Deno.test("an idle thread ends after keepAlive", async () => {
  using clock = fakeClock();
  const factory = new KeepThreadsFactory();
  const pool = Executors.withFactory(factory).newUnlimitedThreadPool();
  const alive = () => factory.allThreads.filter((t) => t.isAlive).length;
  for (let i = 0; i < 3; i++) pool.run(() => sleep(1));
  await clock.tick(1.5);
  await pool.submit(() => {});
  await clock.tick(0.499);
  assertEquals(alive(), 3);
  await clock.tick(0.001);
  assertEquals(alive(), 1);
  await clock.tick(0.5);
  assertEquals(
    [alive(), await pool.submit(() => 1), factory.allThreads.length],
    [0, 1, 4],
  );
});

Deno.test("100,000 cancelled tasks leave the queue at once", async () => {
  const pool = Executors.newThreadPool(1);
  const end = gate();
  pool.run(() => end.promise);
  const controller = new AbortController();
  let ran = 0;
  const results = Array.from(
    { length: 100_000 },
    () => pool.submit(() => ran++, { signal: controller.signal }),
  );
  const survivor = pool.submit(() => "survivor");
  controller.abort();
  assertEquals(pool.queuedCount, 1);
  end.open();
  assertEquals([await survivor, ran], ["survivor", 0]);
  await assertRejects(() => results.at(-1), InterruptedError);
});

Deno.test("a task whose limit expires in the queue never runs", async () => {
  using clock = fakeClock();
  const pool = Executors.newThreadPool(1);
  pool.run(() => clock.spin(2));
  let ran = false;
  await assertRejects(
    () => withTimeout(1, () => pool.submit(() => ran = true)),
    TimeoutError,
  );
  await turn();
  assertFalse(ran);
});

Deno.test("shutdown lets queued tasks run; shutdownNow settles them", async () => {
  using clock = fakeClock();
  const pool = Executors.newThreadPool(1);
  const seen = [1, 2, 3, 4].map(() => watch(pool.submit(() => sleep(1))));
  pool.shutdown();
  await clock.tick(1.5);
  assertEquals([pool.isShutdown, pool.isTerminated, pool.shutdownNow()], [
    true,
    false,
    2,
  ]);
  assert(await pool.awaitTermination(1));
  assertEquals(seen.map((s) => s.error?.name ?? s.value), [
    true,
    false,
    "AbortError",
    "AbortError",
  ]);
});

Deno.test("force follows a timeout or an interrupt with shutdownNow", async () => {
  using clock = fakeClock();
  for (
    const [force, interrupt] of [[true, false], [true, true], [false, false]]
  ) {
    const pool = Executors.newThreadPool(1);
    pool.run(() => sleep(99));
    const thread = newThread(() => pool.shutdownAndWait(1, { force }));
    const seen = watch(thread.join());
    if (interrupt) thread.interrupt();
    await clock.tick(1);
    assertEquals([seen.error?.name ?? seen.value, pool.isTerminated], [
      interrupt && "AbortError",
      force,
    ]);
  }
});

Deno.test("disposal waits for tasks, in an interrupted scope too", async () => {
  const pool = Executors.newThreadPool(1);
  pool.run(turn);
  const thread = newThread(async () => {
    await using _ = pool;
  });
  thread.interrupt();
  await thread.join();
  assert(pool.isTerminated);
});

Deno.test("by default a full or shut-down pool refuses", async () => {
  const pool = Executors.newThreadPool(1, { maxQueue: 1 });
  pool.run(turn);
  pool.run(turn);
  assertThrows(() => pool.run(turn), RejectedExecutionError, "maxQueue is 1");
  await pool.shutdownAndWait();
  await assertRejects(
    () => pool.submit(turn),
    RejectedExecutionError,
    "shut down",
  );
  assertThrows(
    () => Executors.global.shutdownNow(),
    IllegalStateError,
    "shared",
  );
  assertFalse(Executors.global.isShutdown);
});

Deno.test("a policy may discard, run in the caller, pass on, keep or throw", async () => {
  const closed = (policy) => {
    const builder = policy
      ? Executors.withRejectionPolicy(policy)
      : Executors.silent;
    const pool = builder.newThreadPool(1);
    pool.shutdown();
    return pool;
  };
  const names = [];
  const code = () => names.push(currentThread().name);
  closed().run(code);
  closed().submit(code); // no unhandled rejection
  await assertRejects(() => closed().submit(code), RejectedExecutionError);
  assertEquals(names, []);

  const inCaller = closed((task, executor) =>
    executor === inCaller && (task(), task())
  );
  inCaller.run(code);
  assertEquals([[...names], await inCaller.submit(code)], [["main"], 2]);

  await closed((task) => Executors.global.submit(task)).submit(code);
  assertMatch(names.pop(), /^global-/);

  const kept = [];
  const keeping = closed((task) => void kept.push(task));
  keeping.run(code);
  await assertRejects(() => keeping.submit(code), RejectedExecutionError);
  await Promise.all(kept.map((task) => task()));
  assertEquals(names.length, 3);

  await assertRejects(
    () => closed(() => JSON.parse("")).submit(code),
    SyntaxError,
  );
  await assertRejects(
    () => closed(async () => JSON.parse(await "")).submit(code),
    SyntaxError,
  );
  using errors = captureErrors();
  closed(async () => JSON.parse(await "")).run(code);
  await turn();
  assertMatch(errors.lines.join(), /SyntaxError/);
});

Deno.test("the builder is immutable and chains in any order", async () => {
  const describe = (builder) =>
    builder.newThreadPool(1).submit(
      () => [isMarkedThread(currentThread()), currentThread().isDaemon],
    );
  const marked = Executors.withFactory(MarkedThreadsFactory);
  assertEquals(await describe(marked.silent.withDaemons), [true, true]);
  assertEquals(
    await describe(Executors.withDaemons.withFactory(MarkedThreadsFactory)),
    [true, true],
  );
  assertEquals([await describe(marked), await describe(Executors)], [[
    true,
    false,
  ], [false, false]]);
});

Deno.test("a faulty factory fails its task, and strands nothing", async () => {
  const factories = [
    [() => JSON.parse(""), SyntaxError],
    [() => newThread(() => {}), IllegalArgumentError],
    [() => newThread(() => {}, { start: false }), IllegalStateError],
  ];
  for (const [make, type] of factories) {
    const pool = Executors.withFactory({ newThread: make }).newThreadPool(1);
    const seen = [1, 2].map(() => watch(pool.submit(() => 1)));
    assert(await pool.shutdownAndWait());
    await turn();
    assert(seen.every(({ error }) => error instanceof type));
  }
});

Deno.test("pools refuse bad arguments", async () => {
  const pool = Executors.newThreadPool(1);
  const calls = [
    () => Executors.newThreadPool(0),
    () => Executors.newThreadPool(1, { maxQueue: -1 }),
    () => Executors.newUnlimitedThreadPool({ keepAlive: NaN }),
    () => Executors.newTimer(1.5),
    () => Executors.withFactory(undefined),
    () => Executors.withRejectionPolicy("abort"),
    () => pool.run(1),
    () => pool.map(1, String),
  ];
  for (const call of calls) assertThrows(call, IllegalArgumentError);
  await assertRejects(
    () => pool.submit(turn, { signal: 1 }),
    IllegalArgumentError,
  );
  await assertRejects(() => pool.awaitTermination(NaN), IllegalArgumentError);
  await assertRejects(() => pool.shutdownAndWait(NaN), IllegalArgumentError);
  assertFalse(pool.isShutdown);
});

Deno.test("a signal in the place of the options is refused", async () => {
  await assertRejects(
    () => Executors.global.submit(() => 1, AbortSignal.abort()),
    IllegalArgumentError,
    "bare signal",
  );
});
