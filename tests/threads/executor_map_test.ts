import {
  assert,
  assertEquals,
  assertInstanceOf,
  assertLessOrEqual,
  assertRejects,
  assertThrows,
} from "@std/assert";
import { AsyncLocalStorage } from "node:async_hooks";
import {
  BlockingQueue,
  currentSignal,
  Executors,
  IllegalArgumentError,
  IllegalStateError,
  InterruptedError,
  newThread,
  RejectedExecutionError,
  sleep,
  TimeoutError,
  withTimeout,
} from "@tinyts/utils";
import { fakeClock, never, turn, watch } from "../_support.ts";
import { collect } from "./_executors.ts";

/** Endless sources that say how far they were read, and whether they were closed. */
const sources = {
  *sync(log) {
    try {
      while (true) yield log.read++;
    } finally {
      log.closed = true;
    }
  },
  async *async(log) {
    try {
      while (true) yield log.read++;
    } finally {
      await turn();
      log.closed = await sleep(0);
    }
  },
};

Deno.test("map gives results in order, with the caller's context", async () => {
  using clock = fakeClock();
  const storage = new AsyncLocalStorage();
  const pool = Executors.newThreadPool(3, { maxQueue: 0 });
  const fn = async (
    seconds,
    i,
  ) => (await sleep(seconds), `${storage.getStore()}${i}`);
  const results = storage.run(
    "x",
    () => collect(pool.map([3, 1, 2, 1, 0], fn)),
  );
  await clock.tick(3);
  assertEquals(await results, ["x0", "x1", "x2", "x3", "x4"]);
  assertEquals(await collect(pool.map([], fn)), []);
});

Deno.test("reads that overlap are answered in order", async () => {
  const results = Executors.newThreadPool(1).map("ab", (c) => c);
  const steps = await Promise.all([1, 2, 3, 4].map(() => results.next()));
  assertEquals(steps.map((step) => step.value), [
    "a",
    "b",
    undefined,
    undefined,
  ]);
});

for (const [kind, source] of Object.entries(sources)) {
  Deno.test(`map reads a ${kind} source only as there is room`, async () => {
    const log = { read: 0 };
    {
      await using results = Executors.newThreadPool(2).map(
        source(log),
        (n) => n,
      );
      await turn();
      assertEquals(log.read, 0);
      await results.next();
      await turn();
      assertEquals(log.read, 1 + 2 * 2);
    }
    assert(log.closed);
  });

  for (const way of ["break", "throw", "failure", "interrupt", "signal"]) {
    Deno.test(`${way} stops a map's tasks and closes its ${kind} source`, async () => {
      const pool = Executors.newThreadPool(3);
      const controller = new AbortController();
      const log = { read: 0 };
      const fn = async (n) => {
        if (n === 2 && way === "failure") throw (await turn(), new Error(way));
        return n === 0 || await sleep(99);
      };
      const thread = newThread(async () => {
        for await (
          const _ of pool.map(source(log), fn, { signal: controller.signal })
        ) {
          if (way === "break") break;
          if (way === "throw") throw new Error(way);
          if (way === "interrupt") turn().then(() => thread.interrupt(way));
          if (way === "signal") controller.abort(way);
        }
        return way;
      });
      assertEquals(await thread.join().catch((e) => e.cause ?? e.message), way);
      assert(log.closed);
      assert(await pool.shutdownAndWait(30));
    });
  }

  Deno.test(`map gives the error of a ${kind} source, after its elements`, async () => {
    function* failing() {
      yield* [1, 2];
      throw new RangeError("source");
    }
    const input = kind === "sync" ? failing() : (async function* () {
      yield* failing();
    })();
    const results = [];
    const slowly = async (n) => (await turn(), n);
    await assertRejects(
      () => collect(Executors.newThreadPool(4).map(input, slowly), results),
      RangeError,
    );
    assertEquals(results, [1, 2]);
  });
}

Deno.test("results that are complete come before a later failure", async () => {
  const results = [];
  const map = Executors.newThreadPool(3).map(
    ["1", "2", "{"],
    (text) => JSON.parse(text),
  );
  await assertRejects(() => collect(map, results), SyntaxError);
  assertEquals([results, (await map.next()).done], [[1, 2], true]);
});

Deno.test("a stalled source holds back neither a result nor the end", async () => {
  async function* stalled() {
    yield 1;
    await never();
  }
  for await (const n of Executors.newThreadPool(2).map(stalled(), (n) => n)) {
    assertEquals(n, 1);
    break;
  }
  const queue = new BlockingQueue();
  queue.put(1);
  for await (const _ of Executors.newThreadPool(2).map(queue, (n) => n)) break;
  await queue.put(2);
  assertEquals(queue.size, 1);
});

Deno.test("an unlimited pool does not swallow an endless source", async () => {
  const log = { read: 0 };
  await using results = Executors.global.map(sources.sync(log), (n) => n);
  await results.next();
  await turn();
  assertLessOrEqual(log.read, 2049);
});

Deno.test("a shutdown or an aborted signal ends a map", async () => {
  const pool = Executors.newThreadPool(1);
  await assertRejects(
    () => collect(pool.map([1], String, { signal: AbortSignal.abort() })),
    InterruptedError,
  );
  const seen = watch(collect(pool.map([1, 2], () => sleep(99))));
  await turn();
  pool.shutdownNow();
  await turn();
  assertInstanceOf(seen.error, RejectedExecutionError);
});

Deno.test("map goes through a policy that runs tasks in the caller", async () => {
  const pool = Executors.withRejectionPolicy((task) => task()).newThreadPool(2);
  pool.shutdown();
  assertEquals(await collect(pool.map("abcdefg", (c) => c)), [..."abcdefg"]);
});

Deno.test("leaving a map interrupts only the tasks in flight", async () => {
  const signals = [];
  const fn = (seconds) => (signals.push(currentSignal()), sleep(seconds));
  const thread = newThread(async () => {
    for await (const _ of Executors.newThreadPool(3).map([0, 0, 99], fn)) {
      await turn();
      break;
    }
    const aborted = signals.map((signal) => signal.aborted);
    thread.interrupt();
    return aborted;
  });
  assertEquals(await thread.join(), [false, false, true]);
  assert(signals[0].aborted);
});

Deno.test("a map whose read was interrupted never looks complete", async () => {
  for (const reads of [0, 1]) {
    const results = Executors.newThreadPool(1).map(
      [0, 99, 0].slice(1 - reads),
      (s) => sleep(s),
    );
    if (reads > 0) await results.next();
    await assertRejects(
      () => withTimeout(0.01, () => results.next()),
      TimeoutError,
    );
    await assertRejects(
      () => collect(results),
      IllegalStateError,
      "before its end",
    );
  }
});

Deno.test("an unordered map gives results as they come, and a slow one holds up none", async () => {
  using clock = fakeClock();
  const fn = async (seconds, i) => (await sleep(seconds), `${i}@${clock.now}`);
  const results = Executors.newThreadPool(2)
    .map([9, 1, 1, 1, 1, 1, 1], fn, { ordered: false });
  const seen = watch(collect(results));
  await clock.tick(9);
  assertEquals(seen.value.join(" "), "1@1 2@2 3@3 4@4 5@5 6@6 0@9");
});

for (const [kind, source] of Object.entries(sources)) {
  Deno.test(`an unordered map waits for its reader, and closes its source: ${kind}`, async () => {
    const log = { read: 0 };
    const results = Executors.newThreadPool(2)
      .map(source(log), (n) => n || sleep(Infinity), { ordered: false });
    assertEquals((await results.next()).value, 1);
    await turn();
    assertEquals(log.read, 5);
    await results.return();
    assert(log.closed);
  });
}

Deno.test("an unordered map gives all that ended before a failure, and interrupts the rest", async () => {
  using clock = fakeClock();
  const pool = Executors.newThreadPool(4);
  const fn = async (seconds) => {
    await sleep(seconds);
    if (seconds === 3) throw new RangeError("three");
    return seconds;
  };
  const results = pool.map([60, 3, 2, 1], fn, { ordered: false });
  const first = results.next();
  await clock.tick(3);
  const values = [(await first).value];
  await assertRejects(() => collect(results, values), RangeError);
  assertEquals([values, pool.activeCount], [[1, 2], 0]);
});

Deno.test("ordered must be true or false", () => {
  assertThrows(
    () => Executors.global.map([], String, { ordered: 0 }),
    IllegalArgumentError,
    "ordered must be true or false",
  );
});
