import {
  assert,
  assertEquals,
  assertFalse,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import {
  asCompleted,
  currentSignal,
  IllegalStateError,
  pause,
  TimeoutError,
  withTimeout,
} from "@tinyts/utils";
import { runProgram } from "../_process.ts";
import { captureErrors, fakeClock, turn, watch } from "../_support.ts";
import {
  collect,
  counting,
  failsAfter,
  givesAfter,
  slowToStop,
} from "./_support.ts";

const boom = new Error("boom");
const two = { concurrency: 2 };

Deno.test("outcomes come as each ends, failures too", async () => {
  using clock = fakeClock();
  const codes = {
    a: givesAfter(3, "A"),
    b: failsAfter(1, boom),
    c: givesAfter(1, "C"),
  };
  let last;
  const progress = (now) => last = now;
  const outcomes = asCompleted(["a", "b", "c"], (key) => codes[key](), {
    ...two,
    progress,
  });
  const seen = watch(collect(outcomes));
  await clock.tick(3);
  assertEquals(seen.value, [
    { index: 1, input: "b", status: "rejected", reason: boom },
    { index: 2, input: "c", status: "fulfilled", value: "C" },
    { index: 0, input: "a", status: "fulfilled", value: "A" },
  ]);
  assertEquals(last, { done: 3, failed: 1, total: 3 });
});

Deno.test("it reads no further ahead than its consumer allows", async () => {
  const source = counting();
  const outcomes = asCompleted(source, (n) => n, two);
  await turn();
  assertEquals(source.reads, 0);
  await outcomes.next();
  await turn();
  assertEquals(source.reads, 3);
  await outcomes.return();
  assert(source.isClosed);
  assert((await outcomes.next()).done);
});

Deno.test("leaving the loop stops the rest, and spares what was given", async () => {
  using clock = fakeClock();
  const log = [];
  const codes = [slowToStop(log, "slow"), currentSignal];
  const seen = watch((async () => {
    for await (const { value } of asCompleted(codes, (code) => code(), two)) {
      return value;
    }
  })());
  await clock.tick(0.5);
  assertEquals(seen.state, "pending");
  await clock.tick(0.5);
  assertEquals(log, ["slow stopped"]);
  assertFalse(seen.value.aborted);
});

Deno.test("a failure that is never read is reported", async () => {
  using errors = captureErrors();
  function* source() {
    yield* [() => 1, () => Promise.reject(boom)];
    throw new Error("source failed");
  }
  const outcomes = asCompleted(source(), (code) => code(), { concurrency: 3 });
  await outcomes.next();
  await turn();
  await outcomes[Symbol.asyncDispose]();
  assertEquals(errors.lines.length, 2);
  assertStringIncludes(errors.lines[0], "boom");
  assertStringIncludes(errors.lines[1], "source failed");
});

Deno.test("a failure of the source comes after the elements that it gave", async () => {
  async function* broken() {
    yield 0.01;
    throw boom;
  }
  const outcomes = asCompleted(broken(), (seconds) => pause(seconds), two);
  assertEquals((await outcomes.next()).value.status, "fulfilled");
  await assertRejects(() => outcomes.next(), Error, "boom");
  assert((await outcomes.next()).done);
});

Deno.test("after an interrupted read it never ends as if complete", async () => {
  const outcomes = asCompleted([100], (seconds) => pause(seconds), two);
  await assertRejects(
    () => withTimeout(0.01, () => outcomes.next()),
    TimeoutError,
  );
  await turn();
  await assertRejects(() => outcomes.next(), IllegalStateError);
});

Deno.test("awaiting it in place of reading it gives a warning", async () => {
  const { stderr } = await runProgram(`
    import { asCompleted } from "@tinyts/utils";
    await asCompleted([1], () => {}, { concurrency: 1 });`);
  assertStringIncludes(stderr, "asCompleted() was awaited and never read");
});
