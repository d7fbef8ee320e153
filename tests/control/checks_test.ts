import {
  assert,
  assertEquals,
  assertFalse,
  assertInstanceOf,
  assertRejects,
  assertThrows,
} from "@std/assert";
import { EventEmitter, once } from "node:events";
import {
  currentSignal,
  currentThread,
  InterruptedError,
  interruptible,
  interruptibly,
  isInterrupted,
  newThread,
  sleep,
  TimeoutError,
  uninterruptibly,
  withTimeout,
} from "@tinyts/utils";
import { captureErrors, fakeClock, turn, watch } from "../_support.ts";

Deno.test("interruptibly(sleep) is a sleep that throws", async () => {
  const thread = newThread(() => interruptibly(() => sleep(99)));
  await turn();
  thread.interrupt();
  await assertRejects(() => thread.join(), InterruptedError);
  assertEquals([interruptibly(() => 1), await interruptibly(() => sleep(0))], [
    1,
    true,
  ]);
});

Deno.test("interruptibly sees an interrupt that its code causes, and then runs nothing", async () => {
  await newThread(async () => {
    const selfInterrupt =
      () => (currentThread().interrupt(), Promise.reject(new Error("lost")));
    await assertRejects(() => interruptibly(selfInterrupt), InterruptedError);
    assertThrows(() => interruptibly(() => assert(false)), InterruptedError);
  }).join();
});

Deno.test("interruptible keeps this and arguments, and checks now and at each call", async () => {
  const object = {
    k: 1,
    add: interruptible(function (a, b) {
      return this.k + a + b;
    }),
  };
  const later = interruptible(async () => {});
  assertEquals(object.add(2, 3), 6);
  await newThread(async () => {
    currentThread().interrupt();
    assertThrows(() => object.add(2, 3), InterruptedError);
    assertThrows(() => [].map(interruptible(String)), InterruptedError);
    await assertRejects(later, InterruptedError);
  }).join();
});

Deno.test("uninterruptibly shields from outer limits, and not from inner ones", async () => {
  using clock = fakeClock();
  const events = [];
  watch(withTimeout(1, async () => {
    await uninterruptibly(async () => {
      events.push(await sleep(2), isInterrupted());
      events.push(await withTimeout(1, () => sleep(9)).catch((e) => e.name));
    });
    events.push(isInterrupted());
  }));
  await clock.tick(3);
  assertEquals(events, [true, false, "TimeoutError", true]);
});

Deno.test("currentSignal aborts with the scope, and carries the reason", async () => {
  using clock = fakeClock();
  let signal;
  watch(withTimeout(1, () => {
    signal = currentSignal();
    assert(signal === currentSignal());
    return sleep(9);
  }));
  assertFalse(signal.aborted);
  await clock.tick(1);
  assertInstanceOf(signal.reason, InterruptedError);
  assertInstanceOf(signal.reason.cause, TimeoutError);
  assertFalse(currentSignal().aborted);
  const late = newThread(() => currentSignal().aborted);
  late.interrupt();
  assert(await late.join());
});

Deno.test("a signal that outlives its scope follows the enclosing one", async () => {
  using clock = fakeClock();
  let signal;
  const thread = newThread(async () => {
    signal = await withTimeout(1, currentSignal);
    await sleep(9);
  });
  await clock.tick(2);
  assertFalse(signal.aborted);
  thread.interrupt();
  assert(signal.aborted);
});

Deno.test("the runtime's own abort error for our signal is not reported", async () => {
  using errors = captureErrors();
  const thread = newThread(() =>
    once(new EventEmitter(), "never", { signal: currentSignal() })
  );
  await turn();
  thread.interrupt();
  await thread.joined();
  assertEquals(errors.lines, []);
});
