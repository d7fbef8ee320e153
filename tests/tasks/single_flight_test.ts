import {
  assertEquals,
  assertInstanceOf,
  assertRejects,
  assertThrows,
} from "@std/assert";
import { AsyncLocalStorage } from "node:async_hooks";
import {
  currentThread,
  IllegalArgumentError,
  newThread,
  pause,
  singleFlight,
  sleep,
  TimeoutError,
  withTimeout,
} from "@tinyts/utils";
import { captureErrors, fakeClock, watch } from "../_support.ts";
import { slowToStop } from "./_support.ts";

/** Each run takes a second, and gives its key and its number. */
function numbered(options) {
  let runs = 0;
  return singleFlight(async (key) => {
    const result = `${key}${++runs}`;
    await pause(1);
    return result;
  }, options);
}

const values = (...calls) => calls.map((call) => call.value);

Deno.test("callers with one key share a run while it lasts", async () => {
  using clock = fakeClock();
  const load = numbered();
  const calls = ["a", "a", "b"].map((key) => watch(load(key)));
  await clock.tick(1);
  calls.push(watch(load("a")));
  await clock.tick(1);
  assertEquals(values(...calls), ["a1", "a1", "b2", "a3"]);
});

Deno.test("a run belongs to none of its callers", async () => {
  using clock = fakeClock();
  const storage = new AsyncLocalStorage();
  const load = singleFlight(async () => {
    await pause(2);
    return [storage.getStore(), currentThread().name];
  });
  const starter = newThread(() => storage.run(7, () => withTimeout(1, load)));
  const first = watch(starter.join());
  await clock.tick();
  const second = watch(load());
  await clock.tick(2);
  assertInstanceOf(first.error, TimeoutError);
  assertEquals(second.value, [undefined, "main"]);
});

Deno.test("a run is interrupted when its last caller has left, and joined by nobody", async () => {
  using clock = fakeClock();
  const log = [];
  let runs = 0;
  const load = singleFlight(() => slowToStop(log, ++runs, 3)(), {
    keepFor: 60,
  });
  for (const seconds of [1, 2]) watch(withTimeout(seconds, load));
  await clock.tick(2.5);
  const late = watch(load());
  await clock.tick(3);
  assertEquals([log, late.value], [["1 stopped"], 2]);
});

Deno.test("an interrupted run's value is not kept, and its failure is reported", async () => {
  using clock = fakeClock();
  using errors = captureErrors();
  const load = singleFlight(async (key) => {
    const isWhole = await sleep(2);
    if (key === "fails") throw new Error("boom");
    return isWhole;
  }, { keepFor: 60 });
  for (const key of ["gives", "fails"]) watch(withTimeout(1, () => load(key)));
  await clock.tick(1);
  const again = watch(load("gives"));
  await clock.tick(2);
  assertEquals([again.value, errors.lines.length], [true, 1]);
});

Deno.test("a value is kept from the run's end, with no timer", async () => {
  using clock = fakeClock();
  const load = numbered({ keepFor: 10 });
  load("a");
  await clock.tick(10.5);
  assertEquals([await load("a"), clock.timers], ["a1", 0]);
  await clock.tick(0.5);
  const fresh = watch(load("a"));
  await clock.tick(1);
  assertEquals(fresh.value, "a2");
});

Deno.test("a failure reaches every caller, and is never kept", async () => {
  let runs = 0;
  const load = singleFlight(() => {
    throw new Error(`run ${++runs}`);
  }, { keepFor: 60 });
  await Promise.all([0, 1].map(() => assertRejects(load, Error, "run 1")));
  await assertRejects(load, Error, "run 2");
});

Deno.test("maxEntries evicts the least recently used", async () => {
  const runs = [];
  const load = singleFlight((key) => runs.push(key), {
    keepFor: 60,
    maxEntries: 2,
  });
  for (const key of "abacab") await load(key);
  assertEquals(runs, ["a", "b", "c", "b"]);
});

Deno.test("a forgotten run serves its own callers alone, and is not kept", async () => {
  using clock = fakeClock();
  const load = numbered({ keepFor: 60 });
  const first = watch(load("a"));
  await clock.tick(0.5);
  load.forget("a");
  const second = watch(load("a"));
  await clock.tick(0.7);
  const third = watch(load("a"));
  await clock.tick(1);
  load.forget("a");
  const fourth = watch(load("a"));
  await clock.tick(1);
  assertEquals(values(first, second, third, fourth), ["a1", "a2", "a2", "a3"]);
});

Deno.test("objects and more arguments need a key", async () => {
  const load = singleFlight(() => 1);
  await assertRejects(() => load({}), IllegalArgumentError, "`key` option");
  await assertRejects(
    () => load(1, 2),
    IllegalArgumentError,
    "second argument",
  );
  assertEquals(await load(null), 1);
  const add = singleFlight((a, b) => a.n + b, { key: (a) => a.n });
  assertEquals(await Promise.all([add({ n: 1 }, 2), add({ n: 1 }, 9)]), [3, 3]);
  for (
    const options of [{ key: 1 }, { keepFor: NaN }, { maxEntries: 0 }, {
      ttl: 1,
    }]
  ) {
    assertThrows(() => singleFlight(() => {}, options), IllegalArgumentError);
  }
});
