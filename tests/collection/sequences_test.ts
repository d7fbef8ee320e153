import { assert, assertEquals, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import * as c from "@tinyts/utils/collection";
import { None, NoSuchElementError, Some } from "@tinyts/utils/lang";
import {
  fail,
  failingAfter,
  FALSY,
  holds,
  read,
  smallNumbers,
  spy,
} from "./_support.ts";

const words = (arrays) => Array.from(arrays, (xs) => xs.join("")).join(" ");

Deno.test("takeWhile, dropWhile and span split at the same place", () => {
  holds(smallNumbers, fc.array(fc.nat(1)), (xs, turns) => {
    const test = (x) => x < 3;
    const cut = xs.includes(3) ? xs.indexOf(3) : xs.length;
    const expected = [xs.slice(0, cut), xs.slice(cut)];
    assertEquals(
      [[...c.takeWhile(xs, test)], [...c.dropWhile(xs, test)]],
      expected,
    );
    assertEquals(readInTurns(c.span(spy(xs), test), turns), expected);
  });
});

Deno.test("duplicate gives everything twice, however it is read", () => {
  holds(smallNumbers, fc.array(fc.nat(1)), (xs, turns) => {
    assertEquals(readInTurns(c.duplicate(spy(xs)), turns), [xs, xs]);
  });
});

function readInTurns(pair, turns) {
  const results = [[], []];
  for (const side of turns) {
    const step = pair[side].next();
    if (!step.done) results[side].push(step.value);
  }
  return results.map((result, side) => [...result, ...pair[side]]);
}

Deno.test("the second half of a span can be read first", () => {
  const tested = [];
  const [first, second] = c.span(spy(), (x) => tested.push(x) && x < 3);
  assertEquals(read(second, 2), [3, 4]);
  assertEquals([...first], [0, 1, 2]);
  assertEquals(read(second, 1), [5]);
  assertEquals(tested, [0, 1, 2, 3]);
});

Deno.test("both halves learn of a failure, after what came before it", () => {
  const [left, right] = c.duplicate(failingAfter(1));
  assertThrows(() => [...left], RangeError);
  assertEquals(read(right, 1), [1]);
  assertThrows(() => right.next(), RangeError);

  const [first, second] = c.span([1, 2], (x) => x < 2 || fail());
  assertThrows(() => second.next(), RangeError);
  assertEquals(read(first, 1), [1]);
  assertThrows(() => first.next(), RangeError);
});

Deno.test("takeWhile and zip close a source that they leave unfinished", () => {
  const [one, other] = [spy(), spy()];
  assertEquals([...c.takeWhile(one, (x) => x < 2)], [0, 1]);
  assertEquals([...c.zip("a", other)], [["a", 0]]);
  assertEquals([one.reads, one.closes, other.reads, other.closes], [
    3,
    1,
    1,
    1,
  ]);
});

Deno.test("zipAll pads either side, and zipWithIndex counts from 0", () => {
  assertEquals([...c.zipAll([1], "ab", 0, "?")], [[1, "a"], [0, "b"]]);
  assertEquals([...c.zipAll([1, 2], "a", 0, "?")], [[1, "a"], [2, "?"]]);
  assertEquals([...c.zipWithIndex(FALSY)], FALSY.map((x, i) => [x, i]));
});

Deno.test("a sliding window longer than its input is the input", () => {
  assertEquals([...c.sliding([1, 2], 5)], [[1, 2]]);
  assertEquals([...c.sliding([], 5)], []);
  assertEquals([...c.grouped([1, 2], Infinity)], [[1, 2]]);
});

Deno.test("sliding ends in a short window only for elements not yet shown", () => {
  assertEquals(words(c.sliding("abcde", 3)), "abc bcd cde");
  assertEquals(words(c.sliding("abcde", 3, 2)), "abc cde");
  assertEquals(words(c.sliding("abcdef", 3, 2)), "abc cde ef");
  assertEquals(words(c.sliding("abc", 2, 3)), "ab");
  assertEquals(words(c.sliding("abcd", 2, 3)), "ab d");
  assertEquals(words(c.grouped("abcde", 2)), "ab cd e");
});

Deno.test("changing a window does not change the next", () => {
  assertEquals(
    words(Array.from(c.sliding("abc", 2), (w) => w.reverse())),
    "ba cb",
  );
});

Deno.test("scanLeft starts with its initial value", () => {
  assertEquals([...c.scanLeft("ab", ">", (s, x) => s + x)], [">", ">a", ">ab"]);
  assertEquals([...c.scanLeft([], undefined, fail)], [undefined]);
});

Deno.test("buffered looks one element ahead, and only when asked", () => {
  const source = spy([undefined, 0]);
  const iterator = c.buffered(source);
  assertEquals([iterator.head, iterator.hasNext], [undefined, true]);
  assert(iterator.headOption.equals(Some(undefined)));
  assertEquals(source.reads, 1);
  assertEquals([...iterator], [undefined, 0]);
  assert(!iterator.hasNext && iterator.headOption === None);
  assertThrows(() => iterator.head, NoSuchElementError);
});

Deno.test("closing buffered drops the element that it has looked at", () => {
  const iterator = c.buffered([1, 2]);
  assertEquals(iterator.head, 1);
  iterator.return();
  assertEquals([...iterator], []);
});

Deno.test("combinations and permutations count equal elements once", () => {
  assertEquals(words(c.combinations("abbbc", 2)), "ab ac bb bc");
  assertEquals(words(c.combinations("bab", 2)), "bb ba");
  assertEquals([...c.combinations([NaN, NaN, NaN], 2)], [[NaN, NaN]]);
  assertEquals(words(c.permutations("abc")), "abc acb bac bca cab cba");
  assertEquals(words(c.permutations("aba")), "aab aba baa");
  assertEquals(words(c.permutations("aaa")), "aaa");
});

Deno.test("there is one way to choose nothing, and none to choose too much", () => {
  assertEquals([...c.combinations([], 0), ...c.permutations([])], [[], []]);
  assertEquals([...c.combinations("ab", 3), ...c.combinations("ab", -1)], []);
});

Deno.test("combinations and permutations agree with brute force", () => {
  const subsets = (xs) =>
    xs.reduce((all, x) => all.flatMap((s) => [s, [...s, x]]), [[]]);
  const orders = (xs) =>
    xs.length === 0
      ? [[]]
      : xs.flatMap((x, i) => orders(xs.toSpliced(i, 1)).map((o) => [x, ...o]));
  const asSet = (xs) => xs.toSorted().join();
  holds(smallNumbers, fc.nat(6), (xs, n) => {
    const chosen = subsets(xs.slice(0, 8)).filter((s) => s.length === n);
    assertEquals(
      Array.from(c.combinations(xs.slice(0, 8), n), asSet).sort(),
      [...new Set(chosen.map(asSet))].sort(),
    );
    assertEquals(
      Array.from(c.permutations(xs.slice(0, 5)), String).sort(),
      [...new Set(orders(xs.slice(0, 5)).map(String))].sort(),
    );
  });
});

Deno.test("combinations and permutations of a long input start at once", () => {
  assertEquals(read(c.permutations(c.range(0, 1000)), 2)[1].slice(-2), [
    999,
    998,
  ]);
  assertEquals(read(c.combinations(c.range(0, 1000), 500), 2)[1].at(-1), 500);
});

Deno.test("sameElements and corresponds stop at the first difference", () => {
  assert(c.sameElements(FALSY, new Set(FALSY)) && c.sameElements([0], [-0]));
  assert(!c.sameElements([undefined], []) && !c.sameElements([], [undefined]));
  const [left, right] = [spy(), spy()];
  assert(!c.corresponds(left, right, (x, y) => x + y < 4));
  assertEquals([left.reads, left.closes, right.closes], [3, 1, 1]);
});

Deno.test("diff and intersect count duplicates", () => {
  assertEquals(c.diff(FALSY, [NaN, undefined]), [0, "", false, null]);
  holds(smallNumbers, smallNumbers, (xs, ys) => {
    const unmatched = [...ys];
    const [common, rest] = [[], []];
    for (const x of xs) {
      if (!unmatched.includes(x)) rest.push(x);
      else common.push(...unmatched.splice(unmatched.indexOf(x), 1));
    }
    assertEquals([c.intersect(xs, ys), c.diff(xs, ys)], [common, rest]);
  });
});

Deno.test("indexOfSlice agrees with a string's indexOf", () => {
  const text = (maxLength) =>
    fc.string({ unit: fc.constantFrom("a", "a", "b"), maxLength, size: "max" });
  holds(
    text(30),
    text(6),
    fc.integer({ min: -2, max: 9 }),
    (xs, slice, from) => {
      const expected = from > xs.length ? -1 : xs.indexOf(slice, from);
      assertEquals(c.indexOfSlice(xs, slice, from), expected);
    },
  );
});

Deno.test("indexOfSlice reads an endless source up to the match", () => {
  const source = spy();
  assertEquals(c.indexOfSlice(source, [5, 6]), 5);
  assertEquals([source.reads, source.closes], [7, 1]);
});

Deno.test("groupMapReduce reduces each group from the left", () => {
  const joined = c.groupMapReduce(
    [1, 2, 3, 5],
    (x) => x % 2,
    String,
    (a, b) => a + b,
  );
  assertEquals([...joined], [[1, "135"], [0, "2"]]);
  const falsy = c.groupMapReduce(
    [1, 2],
    () => NaN,
    () => undefined,
    () => "met",
  );
  assertEquals([...falsy], [[NaN, "met"]]);
});
