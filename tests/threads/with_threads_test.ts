import {
  assert,
  assertEquals,
  assertFalse,
  assertMatch,
  assertRejects,
} from "@std/assert";
import {
  currentThread,
  delayedFuture,
  Executors,
  future,
  IllegalArgumentError,
  run,
  runAfter,
  runAsync,
  sleep,
  StackOverflowError,
  theThreads,
  withThreads,
} from "@tinyts/utils";
import { fakeClock, turn } from "../_support.ts";

Deno.test("withThreads makes its pool current, for tasks too, and shuts it down", async () => {
  const pool = await withThreads(2, async (pool) => {
    assert(await future(theThreads) === pool);
    assert(await withThreads(theThreads) !== pool);
    for (let i = 0; i < 3; i++) run(turn);
    assertEquals([pool.activeCount, pool.queuedCount], [2, 1]);
    return pool;
  });
  assertEquals([pool.isShutdown, pool.isTerminated], [true, false]);
  assert(theThreads() === Executors.global);
});

Deno.test("awaitTermination waits for what is left, after a failure too", async () => {
  let pool;
  const code = (given) => void (pool = given).run(turn);
  await withThreads(code, { awaitTermination: true });
  assert(pool.isTerminated);
  await assertRejects(
    () =>
      withThreads(1, (p) => JSON.parse(code(p)), { awaitTermination: true }),
    SyntaxError,
  );
  assert(pool.isTerminated);
});

Deno.test("an existing pool is left running unless shutdown", async () => {
  const pool = Executors.newThreadPool(1);
  assert(await withThreads(pool, theThreads) === pool);
  assertFalse(pool.isShutdown);
  await withThreads(pool, () => {}, { shutdown: true });
  assert(pool.isShutdown);
});

Deno.test("delayed tasks use the current timer, or else a shared one", async () => {
  using clock = fakeClock();
  const name = () => currentThread().name;
  let ran = false;
  runAfter(1, () => sleep(5));
  runAfter(1, () => ran = true);
  const names = [
    withThreads(Executors.newTimer(), () => delayedFuture(2, name)),
    delayedFuture(2, name),
  ];
  await clock.tick(2);
  assert(ran);
  assertMatch((await Promise.all(names)).join(), /^timer-.*,global-timer-/);
  await clock.runAll();
});

Deno.test("runAsync translates a stack overflow", async () => {
  const endless = () => 1 + endless();
  await assertRejects(() => runAsync(endless), StackOverflowError);
  await assertRejects(() => runAsync(1), IllegalArgumentError, "code");
  await assertRejects(
    () => withThreads(0, () => {}),
    IllegalArgumentError,
    "size",
  );
  await assertRejects(
    () => withThreads(Promise.resolve()),
    IllegalArgumentError,
    "code",
  );
});
