import {
  assert,
  assertEquals,
  assertFalse,
  assertInstanceOf,
  assertRejects,
} from "@std/assert";
import {
  IllegalArgumentError,
  InterruptedError,
  KeyedMutex,
  Mutex,
  newThread,
  sleep,
  TimeoutError,
  withTimeout,
} from "@tinyts/utils";
import { outputOf } from "../_process.ts";
import { fakeClock, gate, turn, watch } from "../_support.ts";

// One key of a `KeyedMutex` must do all that a `Mutex` does.
const kinds = {
  Mutex: () => new Mutex(),
  KeyedMutex() {
    const mutex = new KeyedMutex();
    return {
      withLock: (code) => mutex.withLock("key", code),
      lock: () => mutex.lock("key"),
      get isLocked() {
        return mutex.isLocked("key");
      },
    };
  },
};

const cases = {
  async "excludes, in order, and unlocks however code ends"(mutex, clock) {
    const events = [];
    const failure = new Error("boom");
    const endings = [() => "value", () => Promise.reject(failure), () => {
      throw failure;
    }];
    const seen = [
      ...endings.map((end) =>
        mutex.withLock(async () => {
          events.push(`in at ${clock.now}`);
          await sleep(1);
          return end();
        })
      ),
      ...endings.map((end) => mutex.withLock(end)),
    ].map(watch);
    await clock.tick(2);
    assertEquals(events, ["in at 0", "in at 1", "in at 2"]);
    assert(mutex.isLocked);
    await clock.tick(1);
    assertEquals(
      seen.map(({ value, error }) => value ?? error),
      ["value", failure, failure, "value", failure, failure],
    );
    assertFalse(mutex.isLocked);
  },

  async "a second unlock does not free the next holder's lock"(mutex) {
    const first = await mutex.lock();
    const [second, third] = [mutex.lock(), mutex.lock()].map(watch);
    first.unlock();
    first.unlock();
    first[Symbol.dispose]();
    await turn();
    assertEquals([second.state, third.state], ["resolved", "pending"]);
    second.value.unlock();
    await turn();
    {
      using _ = third.value;
      assert(mutex.isLocked);
    }
    assertFalse(mutex.isLocked);
  },

  async "who unlocks and locks again goes behind those who wait"(mutex) {
    const order = [];
    const held = await mutex.lock();
    const waiter = mutex.withLock(() => order.push("waiter"));
    held.unlock();
    await Promise.all([mutex.withLock(() => order.push("again")), waiter]);
    assertEquals(order, ["waiter", "again"]);
  },

  async "it is not re-entrant"(mutex, clock) {
    const seen = watch(
      withTimeout(1, () => mutex.withLock(() => mutex.lock())),
    );
    await clock.tick(1);
    await turn();
    assertInstanceOf(seen.error, TimeoutError);
    assertFalse(mutex.isLocked);
  },

  async "an interrupt leaves the lock with code that still runs"(mutex) {
    const end = gate();
    const thread = newThread(() => mutex.withLock(() => end.promise));
    await turn();
    thread.interrupt();
    await turn();
    assert(mutex.isLocked);
    end.open(7);
    assertEquals(await thread.join(), 7);
    assertFalse(mutex.isLocked);
  },

  async "a waiter that is interrupted unlocks nothing"(mutex) {
    using _ = await mutex.lock();
    let runs = 0;
    const thread = newThread(() => mutex.withLock(() => runs++));
    await turn();
    thread.interrupt();
    await assertRejects(() => thread.join(), InterruptedError);
    assertEquals([runs, mutex.isLocked], [0, true]);
  },

  async "a lock on its way to an interrupted taker goes to the next"(mutex) {
    for (const isFree of [true, false]) {
      const held = isFree ? undefined : await mutex.lock();
      const go = gate();
      let first;
      const thread = newThread(async () => {
        await go.promise;
        first = watch(mutex.lock());
        await sleep(60);
      });
      await turn();
      // After this burst, a waiter is told only when the event loop has turned.
      for (let i = 0; i < 2000; i++) sleep(0);
      go.open();
      await null;
      const next = watch(mutex.withLock(() => "next"));
      held?.unlock();
      thread.interrupt();
      await turn();
      assertInstanceOf(first.error, InterruptedError);
      assertEquals([next.value, mutex.isLocked], ["next", false]);
    }
  },

  async "code that is no function is refused, and locks nothing"(mutex) {
    const refused = mutex.withLock(Promise.resolve());
    assertFalse(mutex.isLocked);
    await assertRejects(
      () => refused,
      IllegalArgumentError,
      "Cannot lock: code must be a function (write `() => work()`",
    );
  },
};

for (const [kind, make] of Object.entries(kinds)) {
  for (const [title, check] of Object.entries(cases)) {
    Deno.test(`${kind}: ${title}`, async () => {
      using clock = fakeClock();
      await check(make(), clock);
    });
  }
}

Deno.test("tryLock takes only a free lock, not one on its way to a waiter", async () => {
  const mutex = new Mutex();
  const held = mutex.tryLock();
  assertEquals([mutex.isLocked, mutex.tryLock()], [true, undefined]);
  const next = mutex.lock();
  held.unlock();
  assertEquals(mutex.tryLock(), undefined);
  (await next).unlock();
  assert(mutex.tryLock());
});

Deno.test("keys are apart, and compared as in a Map", async () => {
  const mutex = new KeyedMutex();
  const object = {};
  const keys = [1, NaN, undefined, object, "__proto__"];
  await Promise.all(keys.map((key) => mutex.lock(key)));
  const locked = (keys) => keys.filter((key) => mutex.isLocked(key));
  assertEquals(locked(keys), keys);
  assertEquals(locked(["1", null, {}, "constructor"]), []);
});

Deno.test("nothing is kept of an idle key, however its use ended", async () => {
  const output = await outputOf(`
    import { KeyedMutex, newThread, pause, withTimeout } from "@tinyts/utils";
    const mutex = new KeyedMutex();
    const uses = [
      (key) => mutex.withLock(key, () => {}),
      (key) => mutex.withLock(key, () => JSON.parse("")),
      (key) => mutex.withLock(key, "no function"),
      async (key) => (await mutex.lock(key)).unlock(),
      (key) => mutex.withLock(key, () => withTimeout(0.001, () => mutex.lock(key))),
      (key) => newThread(() => mutex.lock(key), { signal: AbortSignal.abort() }).join(),
      (key) => mutex.lock(key),
    ];
    const keys = await Promise.all(uses.map(async (use) => {
      const key = {};
      await use(key).catch(() => {});
      return new WeakRef(key);
    }));
    for (let i = 0; i < 3; i++) await pause(0.005).then(() => gc());
    console.log(keys.map((key) => key.deref() ? "kept" : "-").join(" "));
    mutex.isLocked(0);`);
  // The last is still locked.
  assertEquals(output, "- - - - - - kept");
});

Deno.test("a failure of withLock that nobody awaits is an unhandled rejection", async () => {
  const output = await outputOf(`
    import process from "node:process";
    import { Mutex } from "@tinyts/utils";
    process.on("unhandledRejection", (error) => console.log(error.message));
    new Mutex().withLock(() => { throw new Error("boom"); });`);
  assertEquals(output, "boom");
});
