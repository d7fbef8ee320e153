// What is particular to each. The rest is in ../wait_contract_test.ts.
import {
  assert,
  assertEquals,
  assertFalse,
  assertMatch,
  assertRejects,
  assertThrows,
} from "@std/assert";
import {
  BlockingQueue,
  BrokenBarrierError,
  CountDownLatch,
  CyclicBarrier,
  IllegalArgumentError,
  IllegalStateError,
  newThread,
  Semaphore,
  sleep,
  TimeoutError,
} from "@tinyts/utils";
import { captureErrors, fakeClock, gate, turn, watch } from "../_support.ts";

const outcomes = (seen) =>
  seen.map((s) => s.state === "pending" ? "pending" : s.error?.name ?? s.value);

Deno.test("a latch opens for all, in order, and stays open", async () => {
  const latch = new CountDownLatch(2);
  const order = [];
  const waits = [0, 1, 2].map((i) => latch.await().then(() => order.push(i)));
  assertFalse(await latch.countDownAndWait(0));
  assert(await latch.countDownAndWait(0));
  await Promise.all(waits);
  latch.countDown();
  assertEquals([order, latch.count], [[0, 1, 2], 0]);
});

Deno.test("nobody overtakes a semaphore's waiter until it gives up", async () => {
  using clock = fakeClock();
  const semaphore = new Semaphore(2);
  const seen = [
    semaphore.acquire(3, 1),
    semaphore.acquire(1),
    semaphore.acquire(2),
  ].map(watch);
  await turn();
  assertEquals([semaphore.tryAcquire(), ...outcomes(seen)], [
    false,
    "pending",
    "pending",
    "pending",
  ]);
  await clock.tick(1);
  assertEquals(outcomes(seen), [false, true, "pending"]);
  semaphore.release(2);
  await turn();
  assertEquals([
    seen[2].value,
    semaphore.availablePermits,
    semaphore.tryAcquire(),
  ], [true, 1, true]);
});

Deno.test("withPermit excludes, and releases after a failure", async () => {
  const mutex = new Semaphore(1);
  const events = [];
  await Promise.allSettled([0, 1, 2].map((i) =>
    mutex.withPermit(async () => {
      events.push(`in ${i}`);
      await turn();
      events.push(`out ${i}`);
      if (i === 1) throw new Error("boom");
    })
  ));
  assertEquals(events, ["in 0", "out 0", "in 1", "out 1", "in 2", "out 2"]);
  await assertRejects(
    () => mutex.withPermit(() => JSON.parse("")),
    SyntaxError,
  );
  assertEquals(mutex.availablePermits, 1);
});

Deno.test("a barrier cycles, and awaits its action before anyone goes on", async () => {
  using clock = fakeClock();
  const barrier = new CyclicBarrier(3, () => sleep(2));
  for (let cycle = 0; cycle < 2; cycle++) {
    const seen = [barrier.await(1), barrier.await(), barrier.await()].map(
      watch,
    );
    await clock.tick(1.5);
    assertEquals(outcomes(seen), ["pending", "pending", "pending"]);
    await clock.tick(0.5);
    assertEquals(outcomes(seen), [2, 1, 0]);
  }
  assertEquals(await new CyclicBarrier(1).await(0), 0);
});

Deno.test("a timeout or an interrupt breaks a barrier until reset", async () => {
  const barrier = new CyclicBarrier(3);
  const ways = [
    () => assertRejects(() => barrier.await(0), TimeoutError),
    () => newThread(() => barrier.await()).interrupt(),
    async () => {
      const thread = newThread(() => barrier.await());
      await turn();
      thread.interrupt();
    },
  ];
  for (const giveUp of ways) {
    const other = barrier.await();
    await giveUp();
    await assertRejects(() => other, BrokenBarrierError);
    assert(barrier.isBroken);
    await assertRejects(() => barrier.await(), BrokenBarrierError, "reset");
    barrier.reset();
    assertFalse(barrier.isBroken);
  }
});

Deno.test("a failing action goes to the last party, or to stderr if it has left", async () => {
  for (
    const action of [() => JSON.parse(""), async () => JSON.parse(await "")]
  ) {
    const barrier = new CyclicBarrier(2, action);
    const seen = [barrier.await(), barrier.await()].map(watch);
    await turn();
    assertEquals([...outcomes(seen), barrier.isBroken], [
      "BrokenBarrierError",
      "SyntaxError",
      true,
    ]);
  }
  using errors = captureErrors();
  const action = gate();
  const thread = newThread(() =>
    new CyclicBarrier(1, () => action.promise).await()
  );
  await turn();
  thread.interrupt();
  action.fail(new Error("orphan"));
  await turn();
  assertMatch(errors.lines.join(), /orphan/);
});

Deno.test("a queue keeps order and its bound, with falsy items too", async () => {
  const items = [0, "", undefined, NaN, null];
  for (const capacity of [0, 1, 2]) {
    const queue = new BlockingQueue(capacity);
    const puts = items.map((item) => watch(queue.put(item)));
    await turn();
    assertEquals([
      queue.size,
      puts.filter((p) => p.state === "resolved").length,
    ], [capacity, capacity]);
    assertFalse(await queue.offer(1));
    assertEquals(await Promise.all(items.map(() => queue.take())), items);
    const takes = items.map(() => queue.take());
    for (const item of items) assert(await queue.offer(item));
    assertEquals(await Promise.all(takes), items);
  }
});

Deno.test("items stay in order when their takers are interrupted late in a burst", async () => {
  using _ = fakeClock();
  const queue = new BlockingQueue();
  const takers = [1, 2, 3].map(() => newThread(() => queue.take()));
  await turn();
  for (let i = 0; i < 2000; i++) sleep(0);
  for (const item of "abc") queue.put(item);
  takers[0].interrupt();
  takers[1].interrupt();
  queue.close();
  const items = [await takers[2].join()];
  for await (const item of queue) items.push(item);
  assertEquals(items, ["a", "b", "c"]);
});

Deno.test("closing a queue keeps its items and fails its waiting givers", async () => {
  const queue = new BlockingQueue(2);
  const puts = [1, 2, 3].map((n) => watch(queue.put(n)));
  queue[Symbol.dispose]();
  await assertRejects(() => queue.offer(4), IllegalStateError, "closed");
  const items = [];
  for await (const item of queue[Symbol.asyncIterator]()) items.push(item);
  assertEquals([items, outcomes(puts)], [[1, 2], [
    undefined,
    undefined,
    "IllegalStateError",
  ]]);
  await assertRejects(
    () => queue.take(),
    IllegalStateError,
    "closed and empty",
  );
  assertEquals(await queue.poll(99), undefined);
});

Deno.test("closing a queue ends each kind of waiting taker", async () => {
  const queue = new BlockingQueue();
  const seen = [
    queue.take(),
    queue.poll(99),
    queue[Symbol.asyncIterator]().next(),
  ].map(watch);
  queue.close();
  await turn();
  assertEquals(outcomes(seen), ["IllegalStateError", undefined, {
    done: true,
    value: undefined,
  }]);
});

Deno.test("the synchronizers refuse bad arguments", async () => {
  assertEquals(
    assertThrows(() => new CyclicBarrier(0), IllegalArgumentError).message,
    "Cannot create barrier: parties must be at least 1, received 0",
  );
  for (const Class of [CountDownLatch, Semaphore, BlockingQueue]) {
    for (const bad of [-1, 0.5, NaN]) {
      assertThrows(() => new Class(bad), IllegalArgumentError);
    }
  }
  assertThrows(() => new Semaphore(1).release(-1), IllegalArgumentError);
  const calls = [
    () => new Semaphore(1).acquire(-1),
    () => new Semaphore(1).withPermit(1),
    () => new CountDownLatch(1).await(NaN),
    () => new CyclicBarrier(1).await(NaN),
    () => new BlockingQueue().poll(NaN),
  ];
  for (const call of calls) await assertRejects(call, IllegalArgumentError);
});
