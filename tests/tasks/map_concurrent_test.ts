import {
  assert,
  assertEquals,
  assertMatch,
  assertRejects,
  assertStrictEquals,
} from "@std/assert";
import {
  BlockingQueue,
  checkInterrupted,
  forEachConcurrent,
  IllegalArgumentError,
  InterruptedError,
  mapConcurrent,
  pause,
  TimeoutError,
  withTimeout,
} from "@tinyts/utils";
import { outputOf, runProgram } from "../_process.ts";
import { fakeClock, never, turn, watch } from "../_support.ts";
import { counting, failsAfter, givesAfter, slowToStop } from "./_support.ts";

const boom = new Error("boom");
const two = { concurrency: 2 };

Deno.test("results are in order, and a slow element holds up no other", async () => {
  using clock = fakeClock();
  const starts = [];
  const seen = watch(mapConcurrent([9, 1, 1, 1, 1, 1], (seconds, index) => {
    starts.push(clock.now);
    return givesAfter(seconds, index)();
  }, two));
  await clock.tick(9);
  assertEquals([seen.value, starts], [[0, 1, 2, 3, 4, 5], [0, 0, 1, 2, 3, 4]]);
});

Deno.test("a map takes no elements, sync functions and unlimited concurrency", async () => {
  const unlimited = { concurrency: Infinity };
  assertEquals(await mapConcurrent([], () => 1, two), []);
  assertEquals(await mapConcurrent("ab", (c, i) => c + i, unlimited), [
    "a0",
    "b1",
  ]);
  assertEquals(await forEachConcurrent([1], (n) => n, two), undefined);
});

Deno.test("concurrency is required", async () => {
  for (const options of [undefined, {}]) {
    await assertRejects(
      () => mapConcurrent([], () => {}, options),
      IllegalArgumentError,
      "concurrency must be given",
    );
  }
  await assertRejects(
    () => mapConcurrent(7, () => {}, two),
    IllegalArgumentError,
  );
  await assertRejects(
    () => mapConcurrent([], () => {}, { ...two, progress: "yes" }),
    IllegalArgumentError,
  );
});

for (const async of [false, true]) {
  const kind = async ? "an async" : "a sync";
  Deno.test(`a failure stops the rest and closes ${kind} source`, async () => {
    using clock = fakeClock();
    const log = [];
    const source = counting({ async });
    const codes = [slowToStop(log, "a"), failsAfter(1, boom)];
    const seen = watch(mapConcurrent(source, (n) => codes[n](), two));
    await clock.tick(1.5);
    assertEquals([seen.state, source.reads, source.isClosed], [
      "pending",
      2,
      true,
    ]);
    await clock.tick(0.5);
    assertEquals([seen.error, log, source.reads], [boom, ["a stopped"], 2]);
  });
}

Deno.test("a failure reaches what a call started in an inner scope that has ended", async () => {
  let inner;
  const work = forEachConcurrent([0, 1], async (n) => {
    if (n === 0) await withTimeout(100, () => void (inner = watch(pause(100))));
    else await Promise.reject(boom);
  }, { concurrency: 1 });
  await assertRejects(() => work, Error, "boom");
  assertEquals(inner.state, "rejected");
});

Deno.test("a failure of the source, or a sync one of fn, is the map's", async () => {
  function* broken() {
    yield 1;
    throw boom;
  }
  const fails = (work) => assertRejects(() => work, Error, "boom");
  await fails(mapConcurrent(broken(), () => pause(100), two));
  await fails(mapConcurrent([1], () => [...broken()], two));
});

Deno.test("a read that ignores the interrupt is not waited for", async () => {
  let isAsked = false;
  const stuck = {
    [Symbol.asyncIterator]: () => ({
      next: never,
      return: () => (isAsked = true, never()),
    }),
  };
  const options = { ...two, totalTimeout: 0.2 };
  await assertRejects(
    () => mapConcurrent(stuck, () => {}, options),
    TimeoutError,
  );
  assert(isAsked);
});

Deno.test("a time limit stops an endless map that never waits, and timers run", async () => {
  let hasTurned = false;
  setTimeout(() => hasTurned = true);
  const work = forEachConcurrent(counting(), () => {
    if (hasTurned) throw boom;
  }, two);
  assertStrictEquals(await assertRejects(() => work), boom);
  const spin = () => {
    while (true) checkInterrupted();
  };
  const options = { ...two, totalTimeout: 0.01 };
  await assertRejects(
    () => forEachConcurrent(counting(), spin, options),
    TimeoutError,
  );
});

Deno.test("progress counts ended calls, and knows the total where it can", async () => {
  const follow = async (source, fn = () => {}) => {
    const seen = [];
    const progress = (now) => seen.push(Object.values(now));
    await forEachConcurrent(source, fn, { ...two, progress }).catch(() => {});
    return seen;
  };
  assertEquals(await follow(new Set("ab")), [[1, 0, 2], [2, 0, 2]]);
  assertEquals(await follow("😀"), [[1, 0, 1]]);
  assertEquals(await follow([1].values()), [[1, 0, undefined]]);
  const fn = (n) => n ? Promise.reject(boom) : pause(100);
  assertEquals(await follow([0, 1, 2], fn), [[1, 1, 3]]);
});

Deno.test("a failure of progress is the map's", async () => {
  const progress = () => {
    throw boom;
  };
  const seen = watch(forEachConcurrent([1], () => {}, { ...two, progress }));
  await turn();
  assertStrictEquals(seen.error, boom);
});

Deno.test("a failure of async progress goes to stderr, and the process goes on", async () => {
  const { code, stdout, stderr } = await runProgram(`
    import { mapConcurrent, pause } from "@tinyts/utils";
    const progress = () => Promise.reject(new Error("no display"));
    const [result] = await mapConcurrent([1], String, { concurrency: 1, progress });
    await pause(0.001);
    console.log(result);`);
  assertEquals([code, stdout, stderr.includes("no display")], [0, "1\n", true]);
});

const BAR = `
  import FakeTimers from "@sinonjs/fake-timers";
  import { forEachConcurrent, pause } from "@tinyts/utils";
  const clock = FakeTimers.install({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  const work = forEachConcurrent([2, 2, 1], (s) => pause(s), { concurrency: 1, progress: true });
  await clock.tickAsync(5000);
  await work;`;

Deno.test("off a terminal the bar is a plain line every few seconds", async () => {
  const { stdout, stderr } = await runProgram(BAR);
  assertEquals([stdout, stderr], [
    "",
    "1/3, 0.3/s, 6 seconds left\n3/3, 0.6/s\n",
  ]);
});

Deno.test("on a terminal the bar is drawn over itself, and fits", async () => {
  const { stderr } = await runProgram(`
    Object.defineProperties(process.stderr, {
      isTTY: { value: true },
      columns: { value: 36 },
    });${BAR}`);
  const lines = stderr.split("\r");
  assert(lines.includes("[######              ] 1/3, 0.3/s, \x1b[K"));
  assertMatch(lines.at(-1), /^\[#{20}\] 3\/3, 0.6\/s.\[K\n$/);
  assertEquals(stderr.indexOf("\n"), stderr.length - 1);
});

Deno.test("forEachConcurrent goes through ten million elements in a small heap", async () => {
  const output = await outputOf(
    `import { forEachConcurrent, range } from "@tinyts/utils";
    let calls = 0;
    await forEachConcurrent(range(0, 1e7), async () => calls++, { concurrency: 16 });
    console.log(calls);`,
    { heapMb: 40, seconds: 300 },
  );
  assertEquals(output, "10000000");
});

Deno.test("an item that leaves a queue just before an interrupt still reaches fn", async () => {
  const queue = new BlockingQueue();
  const controller = new AbortController();
  const items = [];
  const options = { ...two, signal: controller.signal };
  const work = forEachConcurrent(queue, (item) => items.push(item), options);
  await turn();
  queue.put(7);
  controller.abort();
  await assertRejects(() => work, InterruptedError);
  if (queue.size > 0) items.push(await queue.take());
  assertEquals(items, [7]);
});
