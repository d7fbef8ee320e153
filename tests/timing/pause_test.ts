import { assertEquals, assertInstanceOf, assertRejects } from "@std/assert";
import {
  getTime,
  IllegalArgumentError,
  IllegalStateError,
  InterruptedError,
  newThread,
  pause,
  slow,
  withTimeout,
} from "@tinyts/utils";
import { fakeClock, watch } from "../_support.ts";

Deno.test("pause waits in full, counted from start", async () => {
  using clock = fakeClock();
  const start = getTime();
  await clock.tick(1);
  const seen = watch(pause(3, { start }));
  await clock.tick(1.999);
  assertEquals(seen.state, "pending");
  await clock.tick(0.001);
  assertEquals([seen.state, seen.value], ["resolved", undefined]);
});

Deno.test("pause rejects at an interrupt, during or before, and leaves no timer", async () => {
  using clock = fakeClock();
  const thread = newThread(async () => [
    await pause(9).catch((error) => error),
    await pause(0).catch((error) => error),
  ]);
  await clock.tick(1);
  thread.interrupt("stop");
  for (const error of await thread.join()) {
    assertInstanceOf(error, InterruptedError);
    assertEquals(error.cause, "stop");
  }
  assertEquals(clock.timers, 0);
});

Deno.test("pause refuses NaN and an unknown option", async () => {
  await assertRejects(() => pause(NaN), IllegalArgumentError, "seconds");
  await assertRejects(
    () => pause(1, { signal: 1 }),
    IllegalArgumentError,
    "signal",
  );
});

Deno.test("slow, once a read was interrupted, never looks complete", async () => {
  const elements = slow([1, 2], 99);
  await assertRejects(() => withTimeout(0.01, () => elements.next()));
  await assertRejects(
    () => elements.next(),
    IllegalStateError,
    "before its end",
  );
});
