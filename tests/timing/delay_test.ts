import { assertEquals, assertRejects } from "@std/assert";
import {
  delay,
  getTime,
  IllegalArgumentError,
  isInterrupted,
  newThread,
  sleep,
} from "@tinyts/utils";
import { fakeClock, watch } from "../_support.ts";

Deno.test("delay runs its code now, and holds back the value or the error", async () => {
  using clock = fakeClock();
  const error = new Error("early");
  const seen = [
    delay(2, () => clock.now),
    delay(2, () => {
      throw error;
    }),
    delay(3, () => "from start", { start: getTime() - 1 }),
    delay(1, () => sleep(2)),
  ].map(watch);
  const started = clock.now;
  await clock.tick(1.999);
  assertEquals(seen.filter(({ state }) => state !== "pending"), []);
  await clock.tick(0.001);
  assertEquals(seen.map((s) => s.error ?? s.value), [
    started,
    error,
    "from start",
    true,
  ]);
});

Deno.test("an interrupt ends a delay early, with its value", async () => {
  using clock = fakeClock();
  const thread = newThread(
    async () => [await delay(9, () => 1), isInterrupted()],
  );
  await clock.tick(1);
  thread.interrupt();
  assertEquals(await thread.join(), [1, true]);
  await assertRejects(() => delay(1, 5), IllegalArgumentError, "code");
});
