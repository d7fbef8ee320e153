import { assert, assertEquals, assertThrows } from "@std/assert";
import {
  ImmutableTreeMap,
  range,
  shuffle,
  zipWithIndex,
} from "@tinyts/utils/collection";
import { IllegalArgumentError } from "@tinyts/utils/lang";
import { FastRandom } from "@tinyts/utils/util";
import { outputOf } from "../_process.ts";
import { checkModel } from "./_model.ts";

const sorted = (entries) => [...new Map(entries)].sort(([a], [b]) => a - b);

Deno.test("ImmutableTreeMap behaves as a sorted Map, and no version changes", () => {
  // Derives a version from a recent one, not always the latest.
  const derive = (change, changeModel) => (versions, a, b) => {
    const [map, entries] = versions.at(b % 8 === 0 ? -3 : -1) ?? versions[0];
    versions.push([change(map, a, b), sorted(changeModel(entries, a, b))]);
  };
  const without = (entries, ...keys) =>
    entries.filter(([k]) => !keys.includes(k));
  const start = () => [[ImmutableTreeMap.empty(), []]];
  checkModel(start, {
    updated: derive((m, a, b) => m.updated(a, b), (e, a, b) => [...e, [a, b]]),
    removed: derive((m, a) => m.removed(a), (e, a) => without(e, a)),
    removedAll: derive((m, a, b) => m.removedAll([a, b]), without),
    toggled: derive(
      (m, a, b) => m.updatedWith(a, (old) => old === undefined ? b : undefined),
      (e, a, b) => new Map(e).has(a) ? without(e, a) : [...e, [a, b]],
    ),
    concat: derive(
      (m, a, b) => m.concat(zipWithIndex(range(a, b))),
      (e, a, b) => [...e, ...zipWithIndex(range(a, b))],
    ),
    filter: derive(
      (m, a) => m.filter((v, k) => v > k - a),
      (e, a) => e.filter(([k, v]) => v > k - a),
    ),
    transform: derive(
      (m) => m.transform((v, k) => k - v),
      (e) => e.map(([k, v]) => [k, k - v]),
    ),
    range: derive(
      (m, a, b) => m.range(a, b),
      (e, a, b) => e.filter(([k]) => a <= k && k < b),
    ),
    lookUp(versions, a) {
      const [map, entries] = versions.at(-1);
      const model = new Map(entries);
      return [
        [map.size, map.has(a), map.get(a), map.size && [map.first, map.last]],
        [
          model.size,
          model.has(a),
          model.get(a),
          model.size && [entries[0], entries.at(-1)],
        ],
      ];
    },
  }, (versions) => [
    versions.map(([map]) => [...map].join(" ")),
    versions.map(([, entries]) => entries.join(" ")),
  ]);
});

Deno.test("ImmutableTreeMap stays balanced", () => {
  let comparisons = 0;
  const empty = ImmutableTreeMap.empty((a, b) => (comparisons++, a - b));
  function assertBalanced(map) {
    let height = 0;
    for (const key of map.keys()) {
      comparisons = 0;
      map.get(key);
      height = Math.max(height, comparisons);
    }
    // The bound of an AVL tree.
    assert(
      height <= 1.4405 * Math.log2(map.size + 2),
      `${height} for ${map.size}`,
    );
  }

  const keys = [...range(0, 4096)];
  const orders = [keys, keys.toReversed(), shuffle(keys, new FastRandom(1))];
  for (const inserts of orders) {
    const full = empty.concat(zipWithIndex(inserts));
    assertBalanced(full);
    for (const deletes of orders) {
      for (const n of [2048, 4000, 4090]) {
        assertBalanced(full.removedAll(deletes.slice(0, n)));
      }
    }
    // What is left lies along one edge of the tree.
    const onEdge = (key) => (key & (key + 1)) === 0;
    assertBalanced(full.removedAll(keys.filter((key) => !onEdge(key))));
    assertBalanced(full.filter((_, key) => onEdge(key)));
    for (const n of [10, 100, 2047]) assertBalanced(full.range(n, 2 * n + 5));
  }
});

Deno.test("versions of an ImmutableTreeMap share their memory", async () => {
  const program = `
    import { ImmutableTreeMap, range, zipWithIndex } from "@tinyts/utils/collection";
    const versions = [ImmutableTreeMap.from(zipWithIndex(range(0, 20000)))];
    for (const i of range(0, 5000)) versions.push(versions[i].updated(i, -1));
    console.log(versions[0].get(7), versions[5000].get(7));`;
  assertEquals(await outputOf(program, { heapMb: 64 }), "7 -1");
});

Deno.test("a change that changes nothing gives the same map", () => {
  const map = ImmutableTreeMap.of([1, NaN], [2, 0]);
  for (
    const same of [
      map.updated(1, NaN),
      map.removed(3),
      map.filter(() => true),
      map.range(0, 9),
    ]
  ) {
    assert(same === map);
  }
});

Deno.test("a default answers get alone, and outlives all but transform", () => {
  const map = ImmutableTreeMap.of(["a", "A"]).withDefault((key) => `no ${key}`);
  assertEquals([map.get("a"), map.get("b"), map.has("b"), map.size], [
    "A",
    "no b",
    false,
    1,
  ]);
  assertEquals(map.updated("c", "C").removed("a").get("a"), "no a");
  assertEquals(
    map.updatedWith("b", (old) => `was ${old}`).get("b"),
    "was undefined",
  );
  assertEquals(map.transform((value) => value).get("b"), undefined);
});

Deno.test("ImmutableTreeMap is a ReadonlyMap", () => {
  const map = ImmutableTreeMap.of(["b", 1], ["a", 2], ["b", 3]);
  const calls = [];
  map.forEach(function (value, key, owner) {
    this.push([value, key, owner === map]);
  }, calls);
  assertEquals(calls, [[2, "a", true], [3, "b", true]]);
  map.first[1] = 99;
  assertEquals([[...map.keys()], [...map.values()]], [["a", "b"], [2, 3]]);
});

Deno.test("ImmutableTreeMap refuses bad arguments", () => {
  const map = ImmutableTreeMap.of([1, 1]);
  for (
    const name of [
      "updatedWith",
      "concat",
      "removedAll",
      "filter",
      "transform",
      "withDefault",
      "forEach",
    ]
  ) {
    assertThrows(() => map[name](1), IllegalArgumentError);
  }
  assertThrows(() => map.concat(["ab"]), IllegalArgumentError, "[key, value]");
  assertThrows(() => map.updated("1", 1), IllegalArgumentError, "compare");
});
