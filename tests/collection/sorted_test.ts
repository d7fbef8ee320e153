// The three sorted classes, each against a plain sorted array.
import { assert, assertEquals, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import {
  ImmutableTreeMap,
  Ordering,
  range,
  shuffle,
  TreeMap,
  TreeSet,
} from "@tinyts/utils/collection";
import { IllegalArgumentError } from "@tinyts/utils/lang";
import { FastRandom } from "@tinyts/utils/util";
import { ascending, fail, holds } from "./_support.ts";

const entry = (key) => [key, `v${key}`];

// `add` and `remove` give the collection to go on with. `item` is what it gives
// for a key.
const kinds = {
  TreeSet: {
    from: TreeSet.from,
    item: (key) => key,
    add: (set, key) => set.add(key),
    remove: (set, key) => (set.delete(key), set),
    copy: (set) => set.clone(),
  },
  TreeMap: {
    from: (keys, compare) => TreeMap.from(Array.from(keys, entry), compare),
    item: entry,
    add: (map, key) => map.set(...entry(key)),
    remove: (map, key) => (map.delete(key), map),
    copy: (map) => map.clone(),
  },
  ImmutableTreeMap: {
    from: (keys, compare) =>
      ImmutableTreeMap.from(Array.from(keys, entry), compare),
    item: entry,
    add: (map, key) => map.updated(...entry(key)),
    remove: (map, key) => map.removed(key),
    copy: (map) => map,
  },
};

const within = (keys, from, until) =>
  keys.filter((key) => !(key < from) && !(key >= until));

for (const [name, { from, item, add, remove, copy }] of Object.entries(kinds)) {
  const assertItems = (items, keys) =>
    assertEquals([...items].join(" "), keys.map(item).join(" "));

  const assertAgrees = (sorted, keys, a, b) => {
    const some = (key) => key === undefined ? undefined : item(key);
    assertItems(sorted, keys);
    assertItems(sorted.reversed(), keys.toReversed());
    for (const ends of [[a, b], [a, undefined], [undefined, b], []]) {
      assertItems(sorted.range(...ends), within(keys, ...ends));
    }
    assertEquals(
      [sorted.floor(a), sorted.ceiling(a), sorted.lower(a), sorted.higher(a)],
      [
        keys.findLast((key) => key <= a),
        keys.find((key) => key >= a),
        keys.findLast((key) => key < a),
        keys.find((key) => key > a),
      ].map(some),
    );
    assertEquals([sorted.size, sorted.has(a)], [keys.length, keys.includes(a)]);
    if (keys.length === 0) return;
    assertEquals([sorted.first, sorted.last], [keys[0], keys.at(-1)].map(item));
  };

  Deno.test(`a small ${name} searches as a sorted array does`, () => {
    const key = fc.nat(80);
    holds(fc.uniqueArray(key, { size: "large" }), key, key, (keys, a, b) => {
      assertAgrees(from(keys), keys.toSorted(ascending), a, b);
    });
  });

  Deno.test(`${name} grows and shrinks as a sorted array, and its copies stay`, () => {
    // Enough keys for three levels of nodes.
    const LIMIT = 4000;
    for (const seed of [1, 2, 3]) {
      const random = new FastRandom(seed);
      const pick = () => random.nextInt(LIMIT);
      const present = new Array(LIMIT).fill(false);
      const copies = [];
      let sorted = from([]);
      for (let round = 0; round < 40; round++) {
        const isAdding = random.nextInt(10) < (round < 20 ? 8 : 2);
        const start = pick();
        const run = range(start, Math.min(start + pick(), LIMIT));
        const scattered = Array.from({ length: 900 }, pick);
        for (const key of random.nextBoolean() ? run : scattered) {
          sorted = (isAdding ? add : remove)(sorted, key);
          present[key] = isAdding;
        }
        if (name === "ImmutableTreeMap" && round % 5 === 4) {
          const ends = [pick() >> 2, LIMIT - (pick() >> 2)];
          sorted = sorted.range(...ends);
          present.fill(false, 0, ends[0]).fill(false, ends[1]);
        }
        const keys = [...range(0, LIMIT)].filter((key) => present[key]);
        assertAgrees(sorted, keys, pick(), pick());
        if (round % 3 === 0) copies.push([copy(sorted), keys]);
      }
      for (let [old, keys] of copies) {
        assertItems(old, keys);
        for (const key of shuffle(keys, random)) old = remove(old, key);
        assertAgrees(add(old, 7), [7], 7, 8);
      }
    }
  });

  Deno.test(`${name} starts a search or a range in O(log n)`, () => {
    let comparisons = 0;
    const sorted = from(range(0, 2 ** 14), (a, b) => (comparisons++, a - b));
    for (
      const search of [
        "floor",
        "ceiling",
        "lower",
        "higher",
        "range",
        "reversed",
      ]
    ) {
      comparisons = 0;
      const result = sorted[search](9000, 15_000);
      if (search.startsWith("r")) [...result];
      assert(comparisons <= 40, `${search} made ${comparisons} comparisons`);
    }
  });

  Deno.test(`${name} follows its own order, not the natural one`, () => {
    const sorted = copy(from([1, 3, 5, 7], Ordering.natural.reverse()));
    assertEquals([sorted.floor(4), sorted.higher(3)], [item(5), item(1)]);
    assertItems(add(sorted, 4).range(5, 1), [5, 4, 3]);
  });

  Deno.test(`${name} refuses a comparator that would lose keys, and is unchanged`, () => {
    const keys = [...range(0, 100)];
    const broken = [
      [(a, b) => a === b ? 0 : a > b, 0.5, "return a number, received false"],
      [(a, b) => a > b ? 1 : 0, 0.5, "received 0 and 1"],
      [ascending, NaN, "received NaN and NaN"],
      [ascending, "text", "received NaN and NaN"],
      [ascending, {}, "received NaN and NaN"],
    ];
    for (const [bad, key, message] of broken) {
      let compare = ascending;
      const sorted = from(keys, (a, b) => compare(a, b));
      compare = bad;
      const uses = [
        add,
        remove,
        (c, k) => c.has(k),
        (c, k) => c.floor(k),
        (c, k) => c.range(k),
      ];
      for (const use of uses) {
        assertThrows(() => use(sorted, key), IllegalArgumentError, message);
      }
      assertItems(sorted, keys);
    }
  });

  Deno.test(`${name} takes NaN for the same key, and a bigint for an order`, () => {
    assertItems(from([Infinity, 1, Infinity], ascending), [1, Infinity]);
    assertItems(from([2n, 1n, 2n], (a, b) => a - b || 0), [1n, 2n]);
  });

  Deno.test(`a comparator that throws leaves ${name} as it was`, () => {
    const keys = [...range(0, 2000)];
    let left = Infinity;
    const sorted = from(keys, (a, b) => left-- > 0 ? a - b : fail());
    for (const allowed of range(0, 9)) {
      for (const change of [add, remove]) {
        left = allowed;
        assertThrows(() => change(sorted, 777.5), RangeError);
      }
    }
    assertItems(sorted, keys);
  });

  Deno.test(`a key that has left ${name} may change`, () => {
    const jobs = Array.from(range(0, 2000), (due) => ({ due }));
    let sorted = from(jobs, (a, b) => a.due - b.due);
    for (const job of shuffle(jobs, new FastRandom(1))) {
      sorted = remove(sorted, job);
      job.due = -1 - job.due;
      sorted = add(sorted, job);
    }
    assertEquals(jobs.filter((job) => !sorted.has(job)), []);
    assertEquals(sorted.size, jobs.length);
  });

  if (name === "ImmutableTreeMap") continue;

  Deno.test(`the iterators of ${name} follow its changes`, () => {
    const steps = fc.array(fc.tuple(fc.boolean(), fc.nat(150)), {
      size: "medium",
    });
    holds(steps, fc.boolean(), (steps, isUp) => {
      const model = new Set(range(0, 150, 2));
      const sorted = from(model);
      const iterator = isUp ? sorted.range(20, 130) : sorted.reversed();
      let last = isUp ? 19 : Infinity;
      for (const [isAdding, key] of steps) {
        (isAdding ? add : remove)(sorted, key);
        model[isAdding ? "add" : "delete"](key);
        const keys = [...model].sort(ascending);
        last = isUp
          ? within(keys, last + 1, 130)[0]
          : within(keys, 0, last).at(-1);
        const step = iterator.next();
        if (last === undefined) return assert(step.done);
        assertEquals(step.value, item(last));
      }
    });
  });
}
