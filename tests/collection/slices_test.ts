// takeRight and its relatives, against definitions by index.
import { assert, assertEquals, assertFalse, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import * as c from "@tinyts/utils/collection";
import { IllegalArgumentError } from "@tinyts/utils/lang";
import { failingAfter, holds, smallNumbers, spy } from "./_support.ts";

const count = fc.integer({ min: -3, max: 14 });
const source = fc.constantFrom(
  (xs) => Object.freeze([...xs]),
  spy,
  (xs) => Int8Array.from(xs),
);

Deno.test("takeRight, dropRight and splitAt take a negative count for 0", () => {
  holds(
    smallNumbers,
    fc.oneof(count, fc.constant(Infinity)),
    source,
    (xs, n, as) => {
      const where = (test) => xs.filter((_, i) => test(i));
      assertEquals(c.takeRight(as(xs), n), where((i) => i >= xs.length - n));
      assertEquals(c.dropRight(as(xs), n), where((i) => i < xs.length - n));
      assertEquals(c.splitAt(as(xs), n), [
        where((i) => i < n),
        where((i) => i >= n),
      ]);
    },
  );
  assertEquals(c.takeRight("a😀", 1), ["😀"]);
});

Deno.test("startsWith and endsWith agree with a string's", () => {
  const short = fc.array(fc.nat(3), { maxLength: 2 });
  holds(smallNumbers, short, count, source, (xs, ys, offset, as) => {
    const [text, part] = [xs.join(""), ys.join("")];
    assertEquals(c.startsWith(as(xs), as(ys)), text.startsWith(part));
    assertEquals(
      c.startsWith(as(xs), as(ys), offset),
      text.startsWith(part, offset),
    );
    assertEquals(c.endsWith(as(xs), as(ys)), text.endsWith(part));
  });
  assert(c.startsWith([NaN], [NaN]) && c.endsWith([NaN], [NaN]));
  assertFalse(c.startsWith([], [undefined]) || c.endsWith([], [undefined]));
});

Deno.test("startsWith reads no more than it must, and closes both sources", () => {
  const [xs, endless, other] = [spy(), spy(), spy()];
  assert(c.startsWith(xs, [0, 1]));
  assertFalse(c.startsWith([0, 5], endless));
  assertThrows(() => c.startsWith(failingAfter(0), other), RangeError);
  assertEquals([xs, endless, other].map((s) => [s.reads, s.closes]), [[2, 1], [
    2,
    1,
  ], [2, 1]]);
});

Deno.test("padTo pads, and never cuts", () => {
  holds(smallNumbers, count, source, (xs, n, as) => {
    assertEquals(c.padTo(as(xs), n, ".").join(""), xs.join("").padEnd(n, "."));
  });
});

Deno.test("transpose swaps rows and columns, and refuses ragged rows", () => {
  assertEquals(c.transpose(spy(["ab", spy(["c", "d"])])), [["a", "c"], [
    "b",
    "d",
  ]]);
  assertEquals([c.transpose([]), c.transpose([[], []])], [[], []]);
  for (const rows of [[[1], [1, 2]], [[1, 2], [1]], [[], [1]]]) {
    assertThrows(
      () => c.transpose(rows),
      IllegalArgumentError,
      "row 1 must have length",
    );
  }
});

Deno.test("tails and inits go from the whole to nothing, in arrays of their own", () => {
  const emptying = (arrays) => Array.from(arrays, (xs) => xs.splice(0));
  assertEquals(emptying(c.tails([1, 2, 3])), [[1, 2, 3], [2, 3], [3], []]);
  assertEquals(emptying(c.inits([1, 2, 3])), [[1, 2, 3], [1, 2], [1], []]);
  assertEquals([...c.tails([]), ...c.inits([])], [[], []]);
});

Deno.test("they refuse a bad argument, and read nothing", () => {
  const xs = spy();
  const cases = [
    [() => c.takeRight(xs, 0.5), "n must"],
    [() => c.dropRight(xs), "n must"],
    [() => c.splitAt(1, 1), "xs must"],
    [() => c.startsWith(xs, 1), "prefix must"],
    [() => c.startsWith(xs, xs, NaN), "offset must"],
    [() => c.endsWith(1, xs), "xs must"],
    [() => c.endsWith(xs), "suffix must"],
    [() => c.padTo(xs, Infinity, 0), "length must"],
    [() => c.padTo(xs, 2 ** 32, 0), "length must"],
    [() => c.transpose([1]), "each row must"],
  ];
  for (const [call, text] of cases) {
    assertThrows(call, IllegalArgumentError, text);
  }
  assertEquals(xs.reads, 0);
});
