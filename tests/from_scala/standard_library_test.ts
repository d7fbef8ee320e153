// A result that is not marked by `differs` is what Scala means by that row.
import * as std from "deno-std/collections/mod.js";
import {
  concat,
  IllegalArgumentError,
  ImmutableTreeMap,
  LazyList,
  LinkedList,
  None,
  NoSuchElementError,
  Ordering,
  PriorityQueue,
  Some,
  Stack,
  TreeMap,
  TreeSet,
} from "@tinyts/utils";
import {
  after,
  begins,
  differs,
  fails,
  gives,
  leaves,
  section,
} from "./_page.ts";

const double = (x) => 2 * x;
const minus = (a, b) => a - b;
const twice = (x) => [x, x];
const length = (text) => text.length;
const readTwice = (xs) => [[...xs], [...xs]];

/** Checks the first `arity` arguments of each call of `f`. */
function calls(expected, arity = 1) {
  return async (run, variables) => {
    const seen = [];
    const f = (...args) => void seen.push(args.slice(0, arity));
    await after(() => seen, expected, { f })(run, variables);
  };
}

/** For a method that came after Node 20, where the page says that it fails. */
function newer(...checks) {
  if ("Iterator" in globalThis) return checks;
  return checks.map((check) => Object.assign(fails(TypeError), check));
}

section(
  "Option",
  () => ({
    o: Some(2),
    other: Some(5),
    x: 7,
    f: double,
    p: (x) => x > 1,
    test: true,
  }),
  {
    "Some(x)": after((o) => o.get(), null, { x: null }),
    "None": after((o) => o.isEmpty, true),
    "Option.of(x)": [gives(Some(7)), gives(None, { x: null })],
    "Option.when(test, () => x)": [
      gives(Some(7)),
      gives(None, { test: false }),
    ],
    "Option.unless(test, () => x)": [
      gives(None),
      gives(Some(7), { test: false }),
    ],
    "o.isDefined ? f(o.value) : x": [gives(4), gives(7, { o: None })],
    "o.isDefined": gives(true),
    "o.isEmpty": gives(false),
    "o.get()": [gives(2), fails(NoSuchElementError, { o: None })],
    "o.getOrElse(() => x)": [gives(2), gives(7, { o: None })],
    "o.orElse(() => other)": [gives(Some(2)), gives(Some(5), { o: None })],
    "o.orUndefined()": [gives(2), differs(gives(undefined, { o: None }))],
    "o.map(f)": [gives(Some(4)), gives(Some(null), { f: () => null })],
    "o.flatMap(f)": gives(None, { f: () => None }),
    "o.flatten()": gives(Some(1), { o: Some(Some(1)) }),
    "o.zip(other)": gives(Some([2, 5])),
    "o.filter(p)": gives(Some(2)),
    "o.filterNot(p)": gives(None),
    "o.exists(p)": [gives(true), gives(false, { o: None })],
    "o.forall(p)": [gives(false, { o: Some(0) }), gives(true, { o: None })],
    "o.collect(f)": [gives(Some(4)), differs(gives(None, { f() {} }))],
    "o.fold(() => x, f)": [gives(4), gives(7, { o: None })],
    "o.forEach(f)": calls([[2]]),
    "o.toArray()": gives([2]),
    "o.equals(other)": [
      gives(true, { other: Some(2) }),
      differs(gives(false, { o: Some([1]), other: Some([1]) })),
    ],
    "o.contains(x)": [
      gives(false),
      differs(gives(true, { o: Some(NaN), x: NaN })),
    ],
  },
);

const sorts = (xs, expected, changes) =>
  after((ord) => xs.toSorted(ord), expected, changes);
const WORDS = ["b", "cc", "a"];
const byLength = Ordering.by(length);

section(
  "Ordering",
  () => ({
    ord: byLength,
    a: "a",
    b: "b",
    f: length,
    compare: Ordering.natural,
  }),
  {
    "Ordering.natural": [
      sorts([10, 9], [9, 10]),
      sorts(["a", "B"], ["B", "a"]),
      sorts([[1, "b"], [1, "a"]], [[1, "a"], [1, "b"]]),
      differs(after((ord) => ord.equiv(-0, 0), true)),
    ],
    "Ordering.total": after((ord) => [ord.lt(-0, 0), ord.lt(1, NaN)], [
      true,
      true,
    ]),
    "Ordering.ieee": after((ord) => [ord.lt(1, NaN), ord.max(1, NaN)], [
      false,
      NaN,
    ]),
    "Ordering.by(f)": sorts(WORDS, ["b", "a", "cc"]),
    "Ordering.from(compare)": sorts(WORDS, ["a", "b", "cc"]),
    "Ordering.from((a, b) => lt(a, b) ? -1 : lt(b, a) ? 1 : 0)": sorts(
      [1, 3, 2],
      [3, 2, 1],
      {
        lt: (a, b) => a > b,
      },
    ),
    "ord(a, b)": [
      gives(0),
      differs(gives(-1, { ord: Ordering.natural, b: "c" })),
    ],
    "ord.reverse()": sorts(WORDS, ["cc", "b", "a"]),
    "ord.on(f)": sorts([10, 2], [2, 10], { f: String }),
    "ord.orElse(compare)": sorts(WORDS, ["a", "b", "cc"]),
    "ord.orElseBy(f)": sorts(WORDS, ["a", "b", "cc"], { f: String }),
    "ord.lt(a, b)": [gives(false), gives(true, { b: "bb" })],
    "ord.lteq(a, b)": [gives(true), gives(false, { b: "" })],
    "ord.gt(a, b)": [gives(false), gives(true, { b: "" })],
    "ord.gteq(a, b)": [gives(true), gives(false, { b: "bb" })],
    "ord.equiv(a, b)": [gives(true), gives(false, { b: "" })],
    "ord.min(a, b)": [gives("a"), gives("", { b: "" })],
    "ord.max(a, b)": [gives("a"), gives("bb", { b: "bb" })],
  },
);

const CLASSES = [LazyList, LinkedList, Stack, TreeSet];

section(
  "Factories",
  () => ({
    xs: [1, 2],
    ys: [3],
    a: 1,
    b: 7,
    step: 2,
    m: 2,
    n: 3,
    x: 1,
    s: 1,
    f: double,
  }),
  {
    "C.of(1, 2)": CLASSES.map((C) => gives([1, 2], { C })),
    "C.from(xs)": CLASSES.map((C) => gives([1, 2], { C })),
    "C.empty()": CLASSES.map((C) => gives([], { C })),
    "range(a, b, step)": [
      fails(IllegalArgumentError, { step: 0 }),
      differs(after(readTwice, [[1, 3, 5], []])),
    ],
    "range(a, Infinity)": begins([1, 2, 3]),
    "fill(n, () => x)": [
      gives([], { n: -1 }),
      differs(after(readTwice, [[1, 1, 1], []])),
    ],
    "tabulate(n, f)": [
      gives([0, 2, 4]),
      gives([], { n: -1 }),
      differs(calls([])),
    ],
    "[...fill(m, () => [...fill(n, () => x)])]": gives([[1, 1, 1], [1, 1, 1]]),
    "[...tabulate(m, (i) => [...tabulate(n, (j) => f(i, j))])]": gives([[
      0,
      -1,
      -2,
    ], [1, 0, -1]], { f: minus }),
    "iterate(x, f)": begins([1, 2, 4, 8]),
    "LazyList.from(iterate(x, f)).take(n)": [
      gives([1, 2, 4]),
      gives([], { n: -1 }),
    ],
    "unfold(s, f)": gives([10, 20, 30], {
      f: (s) => s < 4 ? [10 * s, s + 1] : undefined,
    }),
    "continually(() => x)": begins([1, 1, 1]),
    "concat(xs, ys)": gives([1, 2, 3]),
  },
);

const sequence = () => ({
  xs: [3, 1, 4, 1],
  ys: [1, 4],
  f: double,
  p: (x) => x > 2,
  a: 1,
  b: 3,
  i: 1,
  n: 2,
  x: 8,
  y: 9,
  z: 20,
});

section("Iterator", () => ({ ...sequence(), it: concat([3, 1, 4, 1]) }), {
  "it.next().value": [gives(3), differs(gives(undefined, { it: concat() }))],
  "(it = buffered(it)).hasNext": [
    gives(true),
    gives(false, { it: concat() }),
    leaves("it", [3, 1, 4, 1]),
    differs((run, v) => {
      const old = v.it;
      return after(() => old, [1, 4, 1])(run, v);
    }),
  ],
  "it.map(f)": newer(gives([6, 2, 8, 2])),
  "it.filter(p)": newer(gives([3, 4])),
  "it.flatMap(f)": newer(
    gives([3, 3, 1, 1, 4, 4, 1, 1], { f: twice }),
    differs(fails(TypeError, { f: String })),
  ),
  "it.take(n)": newer(gives([3, 1]), differs(fails(RangeError, { n: -1 }))),
  "it.drop(n)": newer(gives([4, 1]), differs(fails(RangeError, { n: -1 }))),
  "it.take(b).drop(a)": newer(
    gives([1, 4]),
    gives([], { a: 3, b: 1 }),
    differs(fails(RangeError, { a: -1 })),
  ),
  "it.find(p)": newer(gives(3), differs(leaves("it", []))),
  "it.some(p)": newer(gives(true), differs(leaves("it", []))),
  "it.every(p)": newer(gives(false), differs(leaves("it", []))),
  "it.forEach(f)": newer(calls([[3], [1], [4], [1]])),
  "it.reduce(f, z)": newer(gives(11, { f: minus })),
  "[...it]": gives([3, 1, 4, 1]),
  "takeWhile(it, p)": gives([3]),
  "dropWhile(it, p)": gives([1, 4, 1]),
  "span(it, p)": gives([[3], [1, 4, 1]]),
  "zip(it, ys)": gives([[3, 1], [1, 4]]),
  "zipAll(it, ys, x, y)": gives([[3, 1], [1, 4], [4, 9], [1, 9]]),
  "zipWithIndex(it)": gives([[3, 0], [1, 1], [4, 2], [1, 3]]),
  "grouped(it, n)": gives([[3, 1, 4], [1]], { n: 3 }),
  "sliding(it, n, step)": [
    gives([[3, 1, 4], [4, 1]], { n: 3, step: 2 }),
    gives([[3, 1, 4, 1]], { n: 9, step: 1 }),
  ],
  "scanLeft(it, z, f)": gives([20, 17, 16, 12, 11], { f: minus }),
  "duplicate(it)": gives([[3, 1, 4, 1], [3, 1, 4, 1]]),
  "concat(it, ys)": gives([3, 1, 4, 1, 1, 4]),
  "sameElements(it, ys)": [gives(false), gives(true, { ys: [3, 1, 4, 1] })],
  "corresponds(it, ys, p)": gives(true, {
    ys: [4, 2, 5, 2],
    p: (x, y) => x < y,
  }),
});

const empty = { xs: [] };
const signsOfZeros = (xs) => xs.map((x) => 1 / x);

section(
  "Seq",
  () => ({
    ...sequence(),
    std,
    rows: [[1, 2], [3, 4]],
    key: (x) => x % 2,
    reduce: (a, b) => a + b,
    sep: "-",
  }),
  {
    "xs[i]": [gives(1), differs(gives(undefined, { i: 9 }))],
    "xs[0]": [gives(3), differs(gives(undefined, empty))],
    "last(xs)": [gives(1), fails(NoSuchElementError, empty)],
    "xs.length": gives(4),
    "xs.slice(1)": [gives([1, 4, 1]), differs(gives([], empty))],
    "xs.slice(0, -1)": [gives([3, 1, 4]), differs(gives([], empty))],
    "[x, ...xs]": gives([8, 3, 1, 4, 1]),
    "[...xs, x]": gives([3, 1, 4, 1, 8]),
    "[...xs, ...ys]": gives([3, 1, 4, 1, 1, 4]),
    "xs.toReversed()": gives([1, 4, 1, 3]),
    "xs.with(i, x)": [
      gives([3, 8, 4, 1]),
      differs(gives([3, 1, 4, 8], { i: -1 })),
    ],
    "xs.toSpliced(i, n, ...ys)": [
      gives([3, 1, 4, 1, 4, 1], { n: -2 }),
      gives([1, 4, 4, 1], { i: 0 }),
      differs(gives([3, 1, 4, 1, 4], { i: -1 })),
    ],
    "xs.slice(0, n)": [gives([3, 1]), differs(gives([3, 1, 4], { n: -1 }))],
    "xs.slice(n)": [gives([4, 1]), differs(gives([1], { n: -1 }))],
    "xs.slice(a, b)": [gives([1, 4]), differs(gives([1, 4], { b: -1 }))],
    "takeRight(xs, n)": [gives([4, 1]), gives([], { n: -1 })],
    "dropRight(xs, n)": [gives([3, 1]), gives([3, 1, 4, 1], { n: -1 })],
    "splitAt(xs, n)": [
      gives([[3, 1], [4, 1]]),
      gives([[], [3, 1, 4, 1]], { n: -1 }),
    ],
    "startsWith(xs, ys, i)": [
      gives(true),
      gives(false, { i: 0 }),
      gives(true, { ys: [3], i: -1 }),
      gives(true, { ys: [], i: 9 }),
    ],
    "endsWith(xs, ys)": [gives(false), gives(true, { ys: [4, 1] })],
    "padTo(xs, n, x)": [
      gives([3, 1, 4, 1, 8, 8], { n: 6 }),
      gives([3, 1, 4, 1], { n: -1 }),
    ],
    "transpose(rows)": [
      gives([[1, 3], [2, 4]]),
      fails(IllegalArgumentError, { rows: [[1, 2], [3]] }),
    ],
    "tails(xs)": gives([[1, 4], [4], []], { xs: [1, 4] }),
    "inits(xs)": gives([[1, 4], [1], []], { xs: [1, 4] }),
    "xs.map(f)": [
      gives([6, 2, 8, 2]),
      differs(gives([3, NaN], { xs: ["3", "1"], f: parseInt })),
    ],
    "xs.filter(p)": gives([3, 4]),
    "xs.flatMap(f)": [
      gives([1, 1], { xs: [1], f: twice }),
      differs(gives([Some(1)], { xs: [1], f: Some })),
    ],
    "rows.flat()": [
      gives([1, 2, 3, 4]),
      differs(gives(["ab", None], { rows: ["ab", None] })),
    ],
    "xs.find(p)": [differs(gives(3)), differs(gives(undefined, empty))],
    "xs.findLast(p)": differs(gives(4)),
    "xs.includes(x)": [
      gives(true, { x: 4 }),
      differs(gives(true, { xs: [NaN], x: NaN })),
    ],
    "xs.indexOf(x)": [
      gives(2, { x: 4 }),
      differs(gives(-1, { xs: [[1]], x: [1] })),
    ],
    "xs.some(p)": gives(true),
    "xs.every(p)": gives(false),
    "xs.findIndex(p)": [gives(0), gives(-1, empty)],
    "xs.filter(p).length": gives(2),
    "xs.reduce(f, z)": gives(11, { f: minus }),
    "xs.reduceRight((r, x) => f(x, r), z)": gives(25, { f: minus }),
    "xs.map(String).join(sep)": [
      gives("1-null", { xs: [1, null] }),
      differs(gives("1-1.5", { xs: [1.0, 1.5] })),
    ],
    "xs.toSorted(Ordering.natural)": [
      gives([1, 1, 3, 4]),
      differs(after(signsOfZeros, [Infinity, -Infinity], { xs: [0, -0] })),
    ],
    "xs.toSorted(Ordering.by(f))": gives([4, 3, 1, 1], { f: (x) => -x }),
    "xs.reduce(Ordering.natural.min)": [
      gives(1, { xs: [1, NaN] }),
      differs(fails(TypeError, empty)),
    ],
    "xs.reduce(Ordering.natural.max)": [gives(4), gives(NaN, { xs: [1, NaN] })],
    "xs.reduce(Ordering.by(f).min)": gives("a", {
      xs: ["a", "b", "cc"],
      f: length,
    }),
    "xs.reduce(Ordering.by(f).max)": [
      gives("bb", { xs: ["a", "bb", "cc"], f: length }),
      after((max, { xs, f }) => [max, std.maxBy(xs, f), std.maxBy([], f)], [
        NaN,
        1,
        undefined,
      ], { xs: [1, NaN] }),
      differs(fails(TypeError, empty)),
    ],
    "std.sumOf(xs, (x) => x)": [gives(9), gives(0, empty)],
    "std.mapNotNullish(xs, f)": [
      gives([6, 2, 8, 2]),
      differs(gives([], { f: () => null })),
    ],
    "std.firstNotNullishOf(xs, f)": gives(8, {
      f: (x) => x > 3 ? 2 * x : undefined,
    }),
    "std.distinct(xs)": [
      gives([3, 1, 4]),
      differs(gives([[1], [1]], { xs: [[1], [1]] })),
    ],
    "std.distinctBy(xs, f)": gives([3, 4], { f: (x) => x % 2 }),
    "std.partition(xs, p)": gives([[3, 4], [1, 1]]),
    "std.unzip(rows)": gives([[1, 3], [2, 4]]),
    "Map.groupBy(xs, key)": newer(gives([[1, [3, 1, 1]], [0, [4]]])),
    "groupMapReduce(xs, key, f, reduce)": [
      gives([[1, 10], [0, 8]]),
      differs(after((map) => map.size, 4, { key: () => [0] })),
    ],
    "diff(xs, ys)": gives([3, 1]),
    "intersect(xs, ys)": gives([1, 4]),
    "indexOfSlice(xs, ys)": [gives(1), gives(0, { ys: [] })],
    "indexOfSlice(xs, ys) >= 0": [gives(true), gives(false, empty)],
    "combinations(xs, n)": [
      gives([[3, 1], [3, 4], [1, 1], [1, 4]]),
      gives([], { n: -1 }),
    ],
    "permutations(xs)": gives([[1, 1, 2], [1, 2, 1], [2, 1, 1]], {
      xs: [1, 2, 1],
    }),
  },
);

const noCells = { list: LazyList.empty() };

section("LazyList", () => ({ ...sequence(), list: LazyList.of(3, 1, 4) }), {
  "LazyList.cons(() => x, () => list)": gives([8, 3, 1, 4]),
  "list.concat(ys)": gives([3, 1, 4, 1, 4]),
  "list.concat(LazyList.of(0).flatMap(() => ys))": after(
    (list, v) => (v.ys = [9], list),
    [3, 1, 4, 9],
  ),
  "LazyList.from(range(1, Infinity))": begins([1, 2, 3]),
  "LazyList.from(iterate(x, f))": begins([8, 16, 32]),
  "list.at(i)": [
    gives(1),
    differs(gives(undefined, { i: 5 })),
    differs(gives(4, { i: -1 })),
  ],
  "list.head": [gives(3), fails(NoSuchElementError, noCells)],
  "list.headOption": [gives(Some(3)), gives(None, noCells)],
  "list.tail": [gives([1, 4]), differs(fails(NoSuchElementError, noCells))],
  "list.isEmpty": [gives(false), gives(true, noCells)],
  "list.toArray()": gives([3, 1, 4]),
  "list.scanLeft(z, f)": gives([20, 17, 16, 12], { f: minus }),
  "list.map(f)": gives([6, 2, 8]),
  "list.filter(p)": gives([3, 4]),
  "list.flatMap(f)": gives([3, 1, 4], { f: Some }),
  "list.zip(ys)": gives([[3, 1], [1, 4]]),
  "list.take(n)": [gives([3, 1]), gives([], { n: -1 })],
  "list.drop(n)": [gives([4]), gives([3, 1, 4], { n: -1 })],
  "list.takeWhile(p)": gives([3]),
  "list.dropWhile(p)": gives([1, 4]),
  "list.filter(p).headOption": gives(Some(3)),
  "list.zip(range(0, Infinity))": gives([[3, 0], [1, 1], [4, 2]]),
  "sameElements(list, ys)": [gives(false), gives(true, { ys: [3, 1, 4] })],
});

const [A, B] = [["a", 1], ["b", 2]];
const map = ImmutableTreeMap.of(A, B);
const defaulted = { map: map.withDefault(() => 0), k: "z" };
const holdingNull = { map: map.updated("a", null) };

section(
  "Immutable Map and TreeMap",
  () => ({
    map,
    k: "a",
    v: 5,
    x: 9,
    a: "a",
    b: "b",
    pairs: [B, A],
    keys: ["a", "z"],
  }),
  {
    "ImmutableTreeMap.of([k, v])": [
      gives([["a", 5]]),
      differs(fails(IllegalArgumentError, { k: {} })),
    ],
    "ImmutableTreeMap.from(pairs)": differs(gives([A, B])),
    "map.get(k)": [
      gives(1),
      gives(0, defaulted),
      differs(gives(undefined, { k: "z" })),
    ],
    "Option.when(map.has(k), () => map.get(k))": [
      gives(Some(1)),
      gives(None, defaulted),
    ],
    "map.has(k)": [gives(true), gives(false, defaulted)],
    "map.has(k) ? map.get(k) : x": [
      gives(9, defaulted),
      gives(null, holdingNull),
    ],
    "map.get(k) ?? x": [
      gives(9, { k: "z" }),
      differs(gives(0, defaulted)),
      differs(gives(9, holdingNull)),
    ],
    "map.updated(k, v)": gives([["a", 5], B]),
    "map.removed(k)": gives([B]),
    "map.updatedWith(k, f)": [
      differs(gives([B], { f() {} })),
      gives([A, B, ["z", -1]], { ...defaulted, f: (v) => v ?? -1 }),
    ],
    "map.concat(pairs)": gives([["a", 7], B], { pairs: [["a", 7]] }),
    "map.removedAll(keys)": gives([B]),
    "map.filter(p)": differs(gives([B], { p: (v, k) => v === 2 && k === "b" })),
    "map.transform(f)": differs(
      gives([["a", "a1"], ["b", "b2"]], { f: (v, k) => k + v }),
    ),
    "map.forEach(f)": differs(calls([[1, "a"], [2, "b"]], 2)),
    "map.withDefault(f)": differs(
      after((map) => map.get("zzz"), 3, { f: length }),
    ),
    "map.withDefault(() => x)": after((map) => map.removed("a").get("a"), 9),
    "map.keys()": differs(after(readTwice, [["a", "b"], []])),
    "map.values()": differs(after(readTwice, [[1, 2], []])),
    "map.size": gives(2),
    "map.first": [
      gives(A),
      fails(NoSuchElementError, { map: ImmutableTreeMap.empty() }),
    ],
    "map.last": gives(B),
    "map.first[0]": gives("a"),
    "map.range(a, b)": [gives([A]), gives([], { a: "b", b: "a" })],
    "map.range(a, undefined)": gives([B], { a: "b" }),
    "map.range(undefined, b)": gives([A]),
    "Option.of(map.ceiling(k))": gives(Some(A)),
    "Option.of(map.lower(k))": [gives(None), gives(Some(A), { k: "b" })],
  },
);

section(
  "Mutable collections",
  () => ({
    set: TreeSet.of(1, 3),
    s: TreeSet.of(3, 4),
    map: TreeMap.of(A),
    stack: Stack.of(1, 2),
    heap: PriorityQueue.of(1, 2, 3),
    list: LinkedList.of(1, 2),
    k: "a",
    x: 3,
    xs: [4, 5],
  }),
  {
    "set.add(x)": [leaves("set", [1, 2, 3], { x: 2 }), differs(gives([1, 3]))],
    "set.delete(x)": leaves("set", [1]),
    "set.has(x)": gives(true),
    "set.first": gives(1),
    "set.last": gives(3),
    "set.range(a, b)": differs(after(readTwice, [[1], []], { a: 1, b: 3 })),
    "set.union(s)": gives([1, 3, 4]),
    "set.intersection(s)": gives([3]),
    "set.difference(s)": gives([1]),
    "set.isSubsetOf(s)": [gives(false), gives(true, { set: TreeSet.of(4) })],
    "map.set(k, x)": leaves("map", [["a", 3]]),
    "map.delete(k)": leaves("map", []),
    "map.getOrInsertComputed(k, () => x)": [
      gives(1),
      leaves("map", [A, ["b", 3]], { k: "b" }),
    ],
    "stack.push(x)": leaves("stack", [3, 1, 2]),
    "stack.pushAll(xs)": leaves("stack", [5, 4, 1, 2]),
    "stack.pop()": [
      gives(1),
      fails(NoSuchElementError, { stack: Stack.empty() }),
    ],
    "stack.top": gives(1),
    "new PriorityQueue(ord)": differs(
      after((heap) => (heap.enqueue(1, 2, 3, 4, 5), heap), [5, 4, 3, 2, 1], {
        ord: Ordering.natural,
      }),
    ),
    "heap.enqueue(x)": leaves("heap", [3, 3, 2, 1]),
    "heap.dequeue()": [gives(3), leaves("heap", [2, 1])],
    "heap.dequeueAll()": [gives([3, 2, 1]), leaves("heap", [])],
    "heap.head": gives(3),
    "heap.clone()": after((clone, { heap }) => (heap.clear(), clone), [
      3,
      2,
      1,
    ]),
    "list.push(x)": leaves("list", [1, 2, 3]),
    "list.shift()": [
      gives(1),
      fails(NoSuchElementError, { list: LinkedList.empty() }),
    ],
    "stack.isEmpty": gives(false),
    "nonEmpty(stack)": gives(true),
    "stack.clear()": leaves("stack", []),
    "stack.equals(other)": [
      gives(true, { other: Stack.of(1, 2) }),
      differs(
        gives(true, { stack: PriorityQueue.of(1), other: PriorityQueue.of(1) }),
      ),
    ],
  },
);
