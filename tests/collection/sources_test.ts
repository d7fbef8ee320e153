import { assertEquals, assertThrows } from "@std/assert";
import {
  circular,
  concat,
  continually,
  fill,
  iterate,
  range,
  tabulate,
  unfold,
} from "@tinyts/utils/collection";
import { IllegalArgumentError, Some } from "@tinyts/utils/lang";
import { FALSY, read, spy } from "./_support.ts";

Deno.test("range counts up and down, and stops before its limit", () => {
  assertEquals([...range(1, 4)], [1, 2, 3]);
  assertEquals([...range(0, 7, 3)], [0, 3, 6]);
  assertEquals([...range(3, 0, -1)], [3, 2, 1]);
  assertEquals([...range(3, 3), ...range(3, 0), ...range(0, 3, -1)], []);
  assertEquals(read(range(0, -Infinity, -2), 3), [0, -2, -4]);
});

Deno.test("range does not add up rounding errors", () => {
  assertEquals([...range(0, 1, 0.1)].length, 10);
});

Deno.test("fill and tabulate give n values, and none for a negative n", () => {
  assertEquals([...fill(2, (...args) => args)], [[], []]);
  assertEquals([...tabulate(3, (i) => -i - 1)], [-1, -2, -3]);
  assertEquals([...fill(-1, () => 1), ...tabulate(0, () => 1)], []);
});

Deno.test("sources compute a value only when it is read", () => {
  for (
    const [make, callsForThree] of [
      [(f) => fill(9, f), 3],
      [(f) => tabulate(Infinity, f), 3],
      [continually, 3],
      [(f) => iterate(0, f), 2],
      [(f) => unfold(0, f), 3],
    ]
  ) {
    let calls = 0;
    const iterator = make(() => [++calls, 0]);
    assertEquals(calls, 0);
    read(iterator, 3);
    assertEquals(calls, callsForThree);
  }
});

Deno.test("unfold ends at undefined only, and refuses other results", () => {
  const next = (i) => i < FALSY.length ? [FALSY[i], i + 1] : undefined;
  assertEquals([...unfold(0, next)], FALSY);
  for (const bad of [null, false, [1], Some([1, 2])]) {
    assertThrows(
      () => [...unfold(0, () => bad)],
      IllegalArgumentError,
      "f must return",
    );
  }
});

Deno.test("circular repeats a one-shot iterator, and is empty for empty", () => {
  assertEquals(read(circular(spy([1, 2])), 5), [1, 2, 1, 2, 1]);
  assertEquals([...circular([])], []);
});

Deno.test("concat gives each part in turn", () => {
  assertEquals([...concat()], []);
  assertEquals([...concat([], FALSY, concat(), "ab")], [...FALSY, "a", "b"]);
});

Deno.test("concat nests 20,000 deep on either side", () => {
  let left = concat();
  let right = concat();
  for (let i = 0; i < 20_000; i++) {
    left = concat(left, [i]);
    right = concat([19_999 - i], right);
  }
  assertEquals([...left], [...range(0, 20_000)]);
  assertEquals([...right], [...range(0, 20_000)]);
});

Deno.test("closing a deep concat closes every part", () => {
  const parts = [...fill(20_000, spy)];
  parts.reduce((all, part) => concat(all, part)).return();
  assertEquals(parts.filter((part) => part.closes !== 1), []);
});

Deno.test("a concat inside another can still be read by itself", () => {
  const inner = concat([1, 2], [3, 4]);
  const outer = concat(inner, [5]);
  assertEquals([...read(outer, 1), ...read(inner, 2), ...outer], [
    1,
    2,
    3,
    4,
    5,
  ]);
});
