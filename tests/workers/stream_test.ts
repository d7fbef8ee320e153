import { getEventListeners } from "node:events";
import {
  assertEquals,
  assertMatch,
  assertRejects,
  assertThrows,
} from "@std/assert";
import {
  IllegalArgumentError,
  IllegalStateError,
  InterruptedError,
  newThread,
  RejectedExecutionError,
  sleep,
  TimeoutError,
  withTimeout,
} from "@tinyts/utils";
import { captureErrors } from "../_support.ts";
import { collect, MORE, newPool, range, testBoth, until } from "./_workers.ts";

testBoth(
  "a stream gives all that a generator yields, in order",
  async (open) => {
    await using pool = open();
    const streams = [0, 1, 64, 1000].map((end) => pool.stream("upTo", [end]));
    assertEquals(pool.threads, []);
    assertEquals(
      await Promise.all(streams.map((stream) => collect(stream))),
      [0, 1, 64, 1000].map(range),
    );
    assertEquals(await streams[0].next(), { done: true, value: undefined });
  },
);

testBoth("a generator runs at most 64 values ahead", async (open) => {
  await using pool = open();
  for (const taken of [1, 32, 100]) {
    const stream = pool.stream("upTo", [Infinity]);
    for (const _ of range(taken)) await stream.next();
    await sleep(0.1);
    await stream.return();
    const { made } = await pool.call("generatorState", []);
    assertEquals(made <= taken + 64, true, `${made} for ${taken}`);
  }
});

testBoth(
  "leaving the loop runs finally, and keeps the worker",
  async (open) => {
    await using pool = open({ grace: 0 });
    for await (const _ of pool.stream("upTo", [Infinity])) break;
    for await (const _ of pool.stream("ticks", [600])) break;
    assertEquals(pool.activeCount, 0);
    assertEquals((await pool.call("generatorState", [])).closed, 2);
  },
);

testBoth("a failure comes after the values before it", async (open, how) => {
  await using pool = open();
  const failures = [
    ["throw", RangeError, "0"],
    ["function", IllegalStateError, 'result of "upTo"'],
    ["exit", IllegalStateError, "exit code 3"],
    ["loop", TimeoutError, "1 second"],
  ];
  if (how === "process") failures.push(["shared", IllegalStateError, "shared"]);
  for (const [ending, ...expected] of failures) {
    const values = [];
    const timeout = ending === "loop" ? 1 : Infinity;
    const stream = pool.stream("upTo", [3, ending], { timeout });
    await assertRejects(() => collect(stream, values), ...expected);
    assertEquals(values, range(3));
  }
  assertEquals(await pool.call("add", [1, 2]), 3);
});

testBoth("a signal ends a stream, and drops what is unread", async (open) => {
  await using pool = open();
  const controller = new AbortController();
  const { signal } = controller;
  const stream = pool.stream("upTo", [Infinity], { signal });
  await stream.next();
  await sleep(0.05);
  controller.abort("enough");
  await assertRejects(() => stream.next(), InterruptedError, "enough");
  assertEquals((await pool.call("generatorState", [])).closed, 1);
  const late = pool.stream("upTo", [1], { signal });
  await assertRejects(() => late.next(), InterruptedError, "enough");
});

Deno.test("after an interrupted read, a stream does not pass for complete", async () => {
  await using pool = newPool({}, MORE);
  const stream = pool.stream("ticks", [600]);
  await stream.next();
  await assertRejects(() => withTimeout(0.01, stream.next), TimeoutError);
  await assertRejects(stream.next, IllegalStateError, "Cannot read on");
  assertEquals((await pool.call("generatorState", [])).closed, 1);
});

Deno.test("a failure of a generator whose reader has left is reported", async () => {
  using errors = captureErrors();
  await using pool = newPool({}, MORE);
  for await (const _ of pool.stream("failToClose", [])) break;
  assertMatch(errors.lines.join(), /RangeError/);
});

Deno.test("stream refuses bad arguments, and a result that is not iterable", async () => {
  await using pool = newPool({}, MORE);
  for (const args of [[1, []], ["upTo", 1], ["upTo", [], { ordered: true }]]) {
    assertThrows(() => pool.stream(...args), IllegalArgumentError);
  }
  const sums = pool.stream("add", [1, 2]);
  await assertRejects(sums.next, IllegalArgumentError, "be iterable");
  pool.shutdown();
  await assertRejects(pool.stream("upTo", [1]).next, RejectedExecutionError);
});

// The shared contract of waits runs on a fake clock, which a worker does not follow.
Deno.test("an interrupted read is no unhandled rejection, and leaves nothing", async () => {
  await using pool = newPool({}, MORE);
  const { signal } = new AbortController();
  const reads = [];
  const thread = newThread(async () => {
    const stream = pool.stream("ticks", [600], { signal });
    await stream.next();
    reads.push(stream.next());
    await sleep(600);
    reads.push(pool.stream("upTo", [1], { signal }).next());
  });
  await until(() => reads.length > 0);
  thread.interrupt("stop");
  await pool.awaitIdle();
  await sleep(0.01);
  assertEquals(reads.length, 2);
  for (const read of reads) await assertRejects(() => read, InterruptedError);
  assertEquals(getEventListeners(signal, "abort"), []);
});
