import { assert, assertEquals, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import * as c from "@tinyts/utils/collection";
import {
  IllegalArgumentError,
  None,
  NoSuchElementError,
} from "@tinyts/utils/lang";
import { FastRandom } from "@tinyts/utils/util";
import {
  ascending,
  fail,
  FALSY,
  holds,
  read,
  smallNumbers,
  spy,
} from "./_support.ts";

Deno.test("isIn asks has or includes, and otherwise reads to the match", () => {
  assert(
    c.isIn("key", new Map([["key", 1]])) && !c.isIn(1, new Map([["key", 1]])),
  );
  assert(c.isIn(4, { has: (x) => x % 2 === 0, [Symbol.iterator]: fail }));
  assert(c.isIn("bc", "abc") && !c.isIn(1, "123"));
  for (const x of FALSY) assert(c.isIn(x, FALSY) && c.isIn(x, spy(FALSY)));
  assert(!c.isIn(undefined, spy([0])));
  const source = spy();
  assert(c.isIn(2, source));
  assertEquals([source.reads, source.closes], [3, 1]);
});

Deno.test("last and pickOne tell a falsy element from none", () => {
  for (
    const [get, getOption] of [[c.last, c.lastOption], [
      c.pickOne,
      c.pickOneOption,
    ]]
  ) {
    for (const wrap of [(xs) => xs, spy]) {
      for (const x of FALSY) {
        assertEquals([get(wrap([x])), ...getOption(wrap([x]))], [x, x]);
      }
      assertThrows(() => get(wrap([])), NoSuchElementError, "is empty");
      assert(getOption(wrap([])) === None);
    }
    assertEquals(get("😀"), "😀");
  }
  assertEquals([c.last([1, 2]), c.last(spy([1, 2]))], [2, 2]);
});

Deno.test("last and pickOne do not iterate an array", () => {
  for (const xs of [[7, 7], Uint8Array.of(7, 7)]) {
    xs[Symbol.iterator] = fail;
    assertEquals([c.last(xs), c.pickOne(xs)], [7, 7]);
  }
});

Deno.test("shuffle is a permutation, fixed by its seed, of a copy", () => {
  holds(fc.array(fc.integer()), fc.integer(), (xs, seed) => {
    const shuffled = c.shuffle(Object.freeze(xs), new FastRandom(seed));
    assertEquals(shuffled.toSorted(ascending), xs.toSorted(ascending));
    assertEquals(c.shuffle(spy(xs), new FastRandom(seed)), shuffled);
  });
});

Deno.test("shuffle, pickOne and randomly are uniform", () => {
  const random = new FastRandom(1);
  for (
    const draws of [
      c.continually(() => c.shuffle("abc", random).join("")),
      c.continually(() => c.pickOne([1, 2, 3, 4, 5, 6], random)),
      c.randomly(spy("abcdef"), random),
    ]
  ) {
    const counts = c.groupMapReduce(
      read(draws, 12_000),
      (x) => x,
      () => 1,
      (a, b) => a + b,
    );
    assertEquals(counts.size, 6);
    let chiSquare = 0;
    for (const count of counts.values()) {
      chiSquare += (count - 2000) ** 2 / 2000;
    }
    // Exceeded once in a thousand seeds, with 5 degrees of freedom.
    assert(chiSquare < 20.5, `chi-square is ${chiSquare}`);
  }
  assertEquals([...c.randomly([])], []);
});

Deno.test("sortedInReverse is a stable sort, reversed", () => {
  assertEquals(c.sortedInReverse(new Set([9, 100, 20])), [100, 20, 9]);
  holds(smallNumbers, (keys) => {
    const xs = Object.freeze(keys.map((key, index) => ({ key, index })));
    const byKey = (a, b) => a.key - b.key;
    assertEquals(c.sortedInReverse(xs, byKey), xs.toSorted(byKey).reverse());
  });
  assertEquals(c.sortedInReverse([1, undefined], ascending), [undefined, 1]);
});

Deno.test("sortedInReverse refuses what has no order", () => {
  for (const xs of [[{}], [1, "1"], [1, undefined]]) {
    assertThrows(() => c.sortedInReverse(xs), IllegalArgumentError);
  }
  assertThrows(
    () => c.sortedInReverse([1, 2], (a, b) => a > b),
    IllegalArgumentError,
    "return a number",
  );
});

Deno.test("updatedWith removes for undefined only", () => {
  for (const x of FALSY) {
    const expected = x === undefined ? [1, 3] : [1, x, 3];
    assertEquals(c.updatedWith(Object.freeze([1, 2, 3]), 1, () => x), expected);
  }
  assertEquals(c.deleted(spy([1, 2, 3]), 2), [1, 2]);
});

Deno.test("an index out of range gives an unchanged copy", () => {
  const xs = [1, 2];
  for (const index of [-1, 2]) {
    for (
      const result of [c.updatedWith(xs, index, fail), c.deleted(xs, index)]
    ) {
      assertEquals(result, [1, 2]);
      assert(result !== xs);
    }
  }
});

Deno.test("nonEmpty and allDistinct stop as early as they can", () => {
  const [one, other] = [spy(), spy([1, NaN, NaN, 2])];
  assert(c.nonEmpty(one) && !c.allDistinct(other));
  assertEquals([one.reads, one.closes, other.reads, other.closes], [
    1,
    1,
    3,
    1,
  ]);
  assert(c.nonEmpty([undefined]) && c.nonEmpty(new Set([0])));
  assert(!c.nonEmpty([]) && !c.nonEmpty(new Map()));
  assert(c.allDistinct([]) && c.allDistinct(FALSY));
});
