import {
  assertEquals,
  assertInstanceOf,
  assertRejects,
  assertThrows,
} from "@std/assert";
import {
  IllegalArgumentError,
  InterruptedError,
  newThread,
  sleep,
  slow,
} from "@tinyts/utils";
import { fakeClock, never, turn, watch } from "../_support.ts";

async function timeline(source, seconds, options) {
  using clock = fakeClock();
  const start = clock.now;
  const times = [];
  const note = () => times.push(Math.round((clock.now - start) * 1000));
  const done = (async () => {
    for await (const _ of slow(source, seconds, options)) note();
    note();
  })();
  await clock.tick();
  await clock.runAll();
  await done;
  return times;
}

Deno.test("slow shares its delay among the first elements, and adds the rest last", async () => {
  assertEquals(await timeline("abcd", 2, { delayedElements: 2 }), [
    1000,
    2000,
    2000,
    2000,
    2000,
  ]);
  assertEquals(await timeline("ab", 32), [1000, 2000, 32000]);
  assertEquals(await timeline("a", 1, { delayedElements: 0 }), [0, 1000]);
  assertEquals(await timeline([], 1), [1000]);
});

Deno.test("shares under a millisecond do not add up to more", async () => {
  const times = await timeline(Array(200), 0.02, { delayedElements: 200 });
  assertEquals(times.at(-1), 20);
});

Deno.test("slow adds to the time that an async source takes", async () => {
  async function* source() {
    yield await sleep(5);
  }
  assertEquals(await timeline(source(), 2, { delayedElements: 2 }), [
    6000,
    7000,
  ]);
});

Deno.test("break, throw and interrupt all close the source", async () => {
  using clock = fakeClock();
  for (const way of ["break", "throw", "interrupt"]) {
    let closed = false;
    const source = (async function* () {
      try {
        while (true) yield 1;
      } finally {
        closed = await sleep(0.5);
      }
    })();
    const thread = newThread(async () => {
      for await (const _ of slow(source, 32)) {
        if (way === "break") break;
        if (way === "throw") throw new Error(way);
      }
    });
    const seen = watch(thread.join());
    await clock.tick(1.2);
    if (way === "interrupt") thread.interrupt();
    await clock.tick(1);
    assertEquals([closed, seen.state], [
      true,
      way === "break" ? "resolved" : "rejected",
    ]);
  }
});

Deno.test("an interrupt ends a read that never does", async () => {
  using clock = fakeClock();
  const stalled = (async function* () {
    yield await never();
  })();
  const thread = newThread(() => slow(stalled, 1).next());
  const seen = watch(thread.join());
  await clock.tick(1);
  thread.interrupt();
  await clock.tick();
  assertInstanceOf(seen.error, InterruptedError);
  assertThrows(() => slow(5, 1), IllegalArgumentError, "source");
});

// The test runner fails on an unhandled rejection.
Deno.test("an interrupted read that nobody awaits is no unhandled rejection", async () => {
  using _ = fakeClock();
  let read;
  newThread(() => void (read = slow([1], 60).next())).interrupt();
  await turn();
  await assertRejects(() => read, InterruptedError);
});
