import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import {
  all,
  allSettled,
  IllegalArgumentError,
  pause,
  TimeoutError,
} from "@tinyts/utils";
import { captureErrors, fakeClock, watch } from "../_support.ts";
import { failsAfter, givesAfter, slowToStop } from "./_support.ts";

const boom = new Error("boom");

Deno.test("all keeps the shape and the order of its functions", async () => {
  using clock = fakeClock();
  const codes = Object.freeze([
    givesAfter(2, "a"),
    givesAfter(1, "b"),
    () => 0,
  ]);
  const list = watch(all(codes));
  const record = watch(all({ z: codes[0], ["__proto__"]: codes[1] }));
  const set = watch(all(new Set(codes)));
  await clock.tick(2);
  assertEquals([list.value, set.value], [["a", "b", 0], ["a", "b", 0]]);
  assertEquals(Object.entries(record.value), [["z", "a"], ["__proto__", "b"]]);
  assertEquals([await all([]), await all({})], [[], {}]);
});

Deno.test("the first failure of all stops the rest, and starts no more", async () => {
  using clock = fakeClock();
  const log = [];
  const codes = [
    slowToStop(log, "a"),
    failsAfter(1, boom),
    () => log.push("c"),
  ];
  const seen = watch(all(codes, { concurrency: 2 }));
  await clock.tick(1.5);
  assertEquals(seen.state, "pending");
  await clock.tick(0.5);
  assertEquals([seen.error, log], [boom, ["a stopped"]]);
});

Deno.test("all runs nothing if one element is no function", async () => {
  let runs = 0;
  const refuses = (codes, text) =>
    assertRejects(() => all(codes), IllegalArgumentError, text);
  await refuses([() => runs++, 7], "codes[1] must be a function");
  await refuses(Object.assign([() => runs++], { 2: () => runs++ }), "codes[1]");
  await refuses({ a: () => runs++, b: null }, "codes.b must be a function");
  for (const codes of [Promise.resolve([]), () => {}, "ab", undefined]) {
    await refuses(codes, "an array or a record");
  }
  assertEquals(runs, 0);
});

Deno.test("allSettled goes on past failures", async () => {
  const codes = { bad: () => Promise.reject(boom), good: () => 1 };
  assertEquals(await allSettled(codes, { concurrency: 1 }), {
    bad: { status: "rejected", reason: boom },
    good: { status: "fulfilled", value: 1 },
  });
});

Deno.test("allSettled reports the failures that it cannot give", async () => {
  using errors = captureErrors();
  const codes = [() => Promise.reject(boom), () => pause(100)];
  await assertRejects(
    () => allSettled(codes, { totalTimeout: 0.2 }),
    TimeoutError,
  );
  assertEquals(errors.lines.length, 1);
  assertStringIncludes(errors.lines[0], "boom");
});

Deno.test("all runs a function whose key is a symbol", async () => {
  const key = Symbol("key");
  assertEquals(await all({ [key]: () => 1, b: () => 2 }), { [key]: 1, b: 2 });
  await assertRejects(() => all({ [key]: 1 }), Error, "codes.Symbol(key)");
});
