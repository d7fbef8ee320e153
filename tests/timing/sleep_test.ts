import { assert, assertEquals, assertRejects } from "@std/assert";
import {
  getTime,
  IllegalArgumentError,
  isInterrupted,
  newThread,
  sleep,
} from "@tinyts/utils";
import { outputOf } from "../_process.ts";
import { fakeClock, turn, watch } from "../_support.ts";

const DAY = 24 * 3600;

for (const performance of [true, false]) {
  Deno.test(`sleep ends on time, performance faked: ${performance}`, async () => {
    using clock = fakeClock({ performance });
    for (const seconds of [0.001, 1.1, 30 * DAY]) {
      const start = getTime();
      const slept = watch(sleep(seconds));
      await clock.tick(seconds - 0.001);
      assertEquals(slept.state, "pending");
      await clock.tick(0.001);
      assertEquals(slept.value, true);
      assert(getTime() - start >= seconds - 1e-6);
    }
    assertEquals(clock.timers, 0);
  });
}

Deno.test("a short sleep never ends early on the real clock", async () => {
  for (let round = 0; round < 100; round++) {
    for (const seconds of [0.001, 0.0025]) {
      const start = performance.now();
      await sleep(seconds);
      assert(performance.now() - start >= seconds * 1000);
    }
  }
});

Deno.test("real sleeps end in order, equal ones first come first", async () => {
  const ended = [];
  const threads = Array.from({ length: 300 }, (_, i) =>
    newThread(async () => {
      // The long ones are cancelled, which takes them out from among the rest.
      if (await sleep(i % 3 === 0 ? 1000 - i : 0.005)) ended.push(i);
    }));
  await turn();
  threads.forEach((thread, i) => i % 3 === 0 && thread.interrupt());
  await Promise.all(threads.map((thread) => thread.join()));
  assertEquals(ended, [...threads.keys()].filter((i) => i % 3 !== 0));
});

Deno.test("30 days and Infinity neither fire at once nor warn", async () => {
  const output = await outputOf(`
    import { newThread, sleep, withTimeout } from "@tinyts/utils";
    for (const daemon of [false, true]) {
      for (const long of [30 * 24 * 3600, Infinity]) {
        const thread = newThread(() => sleep(long), { daemon });
        await sleep(0.001);
        await new Promise((go) => setTimeout(go, 20));
        console.log(thread.isAlive, await withTimeout(long, () => sleep(0.02)));
        thread.interrupt();
      }
    }`);
  assertEquals(output.split("\n"), Array(4).fill("true true"));
});

Deno.test("sleep counts from start, and not at all if that is past", async () => {
  using clock = fakeClock();
  const start = getTime();
  await clock.tick(2);
  const slept = watch(sleep(5, { start }));
  await clock.tick(2.999);
  assertEquals(slept.state, "pending");
  await clock.tick(0.001);
  assertEquals(slept.value, true);
  assert(await sleep(5, { start }));
  assert(await sleep(-1));
  assertEquals(clock.timers, 0);
});

Deno.test("an interrupted sleep gives false and stays interrupted", async () => {
  using clock = fakeClock();
  const thread = newThread(async () => [
    await sleep(5),
    await sleep(5),
    await sleep(0),
    isInterrupted(),
  ]);
  await clock.tick(1);
  thread.interrupt();
  assertEquals(await thread.join(), [false, false, false, true]);
  assertEquals(clock.timers, 0);
});

Deno.test("sleep rejects bad arguments", async () => {
  const bad = (code, text) => assertRejects(code, IllegalArgumentError, text);
  await bad(
    () => sleep(NaN),
    "seconds must be a number of seconds, received NaN",
  );
  await bad(() => sleep("1"), 'received "1"');
  await bad(() => sleep(1, 2), "options");
  await bad(() => sleep(1, { start: NaN }), "start");
});
