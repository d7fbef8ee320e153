import { assert, assertEquals, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import { Ordering, range, TreeSet } from "@tinyts/utils/collection";
import { IllegalArgumentError } from "@tinyts/utils/lang";
import { checkModel } from "./_model.ts";
import { ascending, holds, smallNumbers } from "./_support.ts";

const sorted = (xs) => [...new Set(xs)].sort(ascending);

Deno.test("TreeSet behaves as a sorted Set", () => {
  checkModel(() => ({ set: new TreeSet(), model: new Set() }), {
    add: (
      { set, model },
      a,
      b,
    ) => [set.add(a).add(b).size, model.add(a).add(b).size],
    delete: ({ set, model }, a) => [set.delete(a), model.delete(a)],
    has: ({ set, model }, a) => [set.has(a), model.has(a)],
    first: ({ set, model }) => [set.size && set.first, sorted(model)[0] ?? 0],
    last: ({ set, model }) => [set.size && set.last, sorted(model).at(-1) ?? 0],
    clear: ({ set, model }, a) =>
      a > 1 ? undefined : [set.clear(), model.clear()],
  }, ({ set, model }) => [[set.size, ...set], [model.size, ...sorted(model)]]);
});

Deno.test("set operations take any set, and change neither", () => {
  const kinds = fc.constantFrom(
    (ys) => new Set(ys),
    TreeSet.from,
    (ys) => new Map(ys.map((y) => [y, "value"])),
  );
  holds(smallNumbers, smallNumbers, kinds, (xs, ys, make) => {
    const [set, other] = [TreeSet.from(xs), make(ys)];
    const both = xs.filter((x) => ys.includes(x));
    const onlyX = xs.filter((x) => !ys.includes(x));
    const onlyY = ys.filter((y) => !xs.includes(y));
    assertEquals([...set.union(other)], sorted([...xs, ...ys]));
    assertEquals([...set.intersection(other)], sorted(both));
    assertEquals([...set.difference(other)], sorted(onlyX));
    assertEquals(
      [...set.symmetricDifference(other)],
      sorted([...onlyX, ...onlyY]),
    );
    assertEquals(set.isSubsetOf(other), onlyX.length === 0);
    assertEquals(set.isSupersetOf(other), onlyY.length === 0);
    assertEquals(set.isDisjointFrom(other), both.length === 0);
    assertEquals([[...set], sorted(other.keys())], [sorted(xs), sorted(ys)]);
  });
  assertThrows(
    () => TreeSet.of(1).union([2]),
    IllegalArgumentError,
    "be a set",
  );
});

Deno.test("a copy of a TreeSet and its source change apart", () => {
  for (const copyOf of [TreeSet.from, (set) => set.union(new Set())]) {
    const source = TreeSet.of(1, 2, 3);
    const copy = copyOf(source);
    copy.add(4).delete(1);
    source.delete(2);
    assertEquals([[...source], [...copy]], [[1, 3], [2, 3, 4]]);
  }
});

Deno.test("a TreeSet can change while it is iterated", () => {
  const set = TreeSet.from(range(0, 100));
  const seen = [];
  for (const x of set) {
    seen.push(x);
    set.delete(x);
    set.delete(x + 1);
    if (x === 50) set.add(-1).add(200);
  }
  assertEquals([seen, [...set]], [[...range(0, 100, 2), 200], [-1]]);
});

Deno.test("of elements that tie, a TreeSet keeps the first", () => {
  const set = TreeSet.from(
    ["b", "A", "a"],
    Ordering.by((s) => s.toLowerCase()),
  );
  assertEquals([...set.union(new Set(["B", "C"]))], ["A", "b", "C"]);
  assert(TreeSet.from([Infinity], ascending).has(Infinity));
});

Deno.test("a TreeSet's forEach and entries are those of a Set", () => {
  const set = TreeSet.of(2, 1);
  const calls = [];
  set.forEach(function (value, key, owner) {
    this.push([value, key, owner === set]);
  }, calls);
  assertEquals(calls, [[1, 1, true], [2, 2, true]]);
  assertEquals([...set.entries()], [[1, 1], [2, 2]]);
});
