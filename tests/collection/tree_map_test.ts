import { assertEquals, assertThrows } from "@std/assert";
import { TreeMap } from "@tinyts/utils/collection";
import { IllegalArgumentError } from "@tinyts/utils/lang";
import { checkModel } from "./_model.ts";
import { fail } from "./_support.ts";

const sorted = (map) => [...map].sort(([a], [b]) => a - b);

Deno.test("TreeMap behaves as a sorted Map", () => {
  const both =
    (use) => ({ map, model }, a, b) => [use(map, a, b), use(model, a, b)];
  const inserting = (use) => ({ map, model }, a, b) => {
    if (!model.has(a)) model.set(a, a + b);
    return [use(map, a, b), model.get(a)];
  };
  checkModel(() => ({ map: new TreeMap(), model: new Map() }), {
    set: both((map, a, b) => map.set(a, b).set(b, undefined).size),
    get: both((map, a) => [map.has(a), map.get(a)]),
    delete: both((map, a) => map.delete(a)),
    clear: both((map, a) => a < 2 && map.clear()),
    getOrInsert: inserting((map, a, b) => map.getOrInsert(a, a + b)),
    computed: inserting((map, a, b) =>
      map.getOrInsertComputed(a, (key) => key + b)
    ),
  }, ({ map, model }) => [
    [[...map], [...map.keys()], [...map.values()]],
    [
      sorted(model),
      sorted(model).map(([k]) => k),
      sorted(model).map(([, v]) => v),
    ],
  ]);
});

Deno.test("getOrInsertComputed calls only for a missing key, and may fail", () => {
  const map = TreeMap.of([1, undefined]);
  assertEquals(map.getOrInsertComputed(1, fail), undefined);
  assertThrows(() => map.getOrInsertComputed(2, fail), RangeError);
  assertThrows(() => map.getOrInsertComputed(1, 5), IllegalArgumentError);
  assertEquals([...map], [[1, undefined]]);
});

Deno.test("of keys that tie, a TreeMap keeps the first, with the last value", () => {
  const byLength = (a, b) => a.length - b.length;
  assertEquals([...TreeMap.from([["a", 1], ["b", 2]], byLength)], [["a", 2]]);
  assertThrows(
    () => TreeMap.from(["ab"]),
    IllegalArgumentError,
    "[key, value]",
  );
});
