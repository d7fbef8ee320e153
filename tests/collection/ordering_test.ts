import { runInNewContext } from "node:vm";
import { assert, assertEquals, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import { Ordering } from "@tinyts/utils/collection";
import { IllegalArgumentError } from "@tinyts/utils/lang";
import { ascending, holds } from "./_support.ts";

const { natural, total, ieee } = Ordering;
const numbers = fc.oneof(
  fc.double(),
  fc.constantFrom(0, -0, NaN, Infinity, -Infinity, 1),
);
const relations = (
  o,
  a,
  b,
) => [o.lt(a, b), o.lteq(a, b), o.gt(a, b), o.gteq(a, b), o.equiv(a, b)];

for (
  const [name, ordering, values] of [
    ["total", total, numbers],
    ["total, reversed", total.reverse(), numbers],
    ["natural on numbers and bigints", natural, fc.oneof(numbers, fc.bigInt())],
    [
      "natural on strings",
      natural,
      fc.string({ unit: "binary", maxLength: 2 }),
    ],
    ["natural on booleans", natural, fc.boolean()],
    ["natural on dates", natural, fc.date()],
    [
      "natural on arrays",
      natural,
      fc.array(fc.array(fc.nat(1), { maxLength: 2 }), { maxLength: 2 }),
    ],
  ]
) {
  Deno.test(`${name} is a total order, which its methods follow`, () => {
    holds(values, values, values, (a, b, c) => {
      const order = ordering(a, b);
      assert(ordering(a, a) === 0);
      assert(Math.sign(order) === -Math.sign(ordering(b, a)));
      if (order <= 0 && ordering(b, c) <= 0) assert(ordering(a, c) <= 0);
      assertEquals(relations(ordering, a, b), [
        order < 0,
        order <= 0,
        order > 0,
        order >= 0,
        order === 0,
      ]);
      assert(Object.is(ordering.min(a, b), order <= 0 ? a : b));
      assert(Object.is(ordering.max(a, b), order >= 0 ? a : b));
    });
  });
}

Deno.test("natural sorts each kind as expected", () => {
  for (
    const sorted of [
      [-Infinity, 9, 10n, 100, 2 ** 53, 2n ** 53n + 1n, Infinity, NaN],
      ["", "B", "a", "ab"],
      [false, true],
      [new Date(-1), runInNewContext("new Date(0)"), new Date(NaN)],
      [[], [1], [1, "a"], [1, "b"], [2]],
    ]
  ) {
    const result = sorted.toReversed().sort(natural);
    assert(result.every((x, i) => Object.is(x, sorted[i])), String(result));
  }
  assert(natural.equiv(-0, 0) && natural.equiv(1, 1n));
});

Deno.test("natural refuses other kinds, and mixed ones", () => {
  for (
    const pair of [
      [{}, {}],
      [null, null],
      [undefined, 1],
      [1, "1"],
      [true, 1],
      [new Date(), 1],
      [[1], ["1"]],
    ]
  ) {
    assertThrows(
      () => natural(...pair),
      IllegalArgumentError,
      "Cannot compare",
    );
  }
});

Deno.test("total and ieee sort -0 before 0 and NaN last", () => {
  for (const ordering of [total, ieee]) {
    const sorted = [NaN, 0, Infinity, -0, -1].sort(ordering);
    assertEquals(sorted.map((x) => 1 / x), [-1, -Infinity, Infinity, 0, NaN]);
  }
});

Deno.test("ieee's methods follow IEEE 754, also reversed and on a key", () => {
  holds(numbers, numbers, (a, b) => {
    const expected = [a < b, a <= b, a > b, a >= b, a === b];
    const boxed = ieee.on(([x]) => x);
    assertEquals(relations(ieee, a, b), expected);
    assertEquals(relations(ieee.reverse(), b, a), expected);
    assertEquals(relations(boxed, [a], [b]), expected);
    for (
      const min of [
        ieee.min(a, b),
        ieee.reverse().max(a, b),
        boxed.min([a], [b])[0],
      ]
    ) {
      assert(Object.is(min, Math.min(a, b)));
    }
    assert(Object.is(boxed.max([a], [b])[0], Math.max(a, b)));
  });
});

Deno.test("orderings chain, and their methods need no this", () => {
  const words = ["bb", "c", "ab", "a"];
  const byLength = Ordering.by((word) => word.length);
  assertEquals(words.toSorted(byLength), ["c", "a", "bb", "ab"]);
  assertEquals(words.toSorted(byLength.orElse(natural)), [
    "a",
    "c",
    "ab",
    "bb",
  ]);
  assertEquals(words.toSorted(byLength.orElseBy((word) => word).reverse()), [
    "bb",
    "ab",
    "c",
    "a",
  ]);
  assertEquals(words.toSorted(natural.on((word) => word.length).reverse()), [
    "bb",
    "ab",
    "c",
    "a",
  ]);
  assertEquals(words.reduce(byLength.max), "bb");
  assertEquals([3, 1, 2].reduce(ieee.min), 1);
});

Deno.test("from leaves its comparator alone, and takes its NaN for a tie", () => {
  const ordering = Ordering.from(ascending);
  assertEquals(Object.keys(ascending), []);
  assertEquals(relations(ordering, Infinity, Infinity), [
    false,
    true,
    false,
    true,
    true,
  ]);
});

Deno.test("orderings refuse bad arguments", () => {
  for (
    const call of [
      () => Ordering.from(),
      () => Ordering.by("name"),
      () => Ordering.from((a, b) => a > b)(1, 2),
      () => natural.on(1),
      () => natural.orElse(1),
      () => natural.orElseBy(1),
      () => total("1", 2),
      () => ieee.lt(1, 2n),
    ]
  ) assertThrows(call, IllegalArgumentError);
});
