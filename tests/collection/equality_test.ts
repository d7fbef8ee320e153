// The members that every class but LazyList has, and what test libraries see.
import nodeAssert from "node:assert";
import { assert, assertEquals, assertFalse, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import * as c from "@tinyts/utils/collection";
import { Some } from "@tinyts/utils/lang";
import { FastRandom } from "@tinyts/utils/util";
import { fail, holds, smallNumbers } from "./_support.ts";

const NAMES = [
  "ImmutableTreeMap",
  "LinkedList",
  "PriorityQueue",
  "Stack",
  "TreeMap",
  "TreeSet",
];

/** Whether each way to compare passes. A failure must be that of an assertion. */
function verdicts(a, b) {
  const asserts = [
    nodeAssert.deepStrictEqual,
    nodeAssert.deepEqual,
    assertEquals,
  ];
  return asserts.map((assertSame) => {
    try {
      assertSame(a, b);
      return true;
    } catch (error) {
      if (error.name !== "AssertionError") throw error;
      return false;
    }
  });
}

function assertVerdict(a, b, expected) {
  assertEquals([...verdicts(a, b), a.equals(b)], Array(4).fill(expected));
}

for (const name of NAMES) {
  const Class = c[name];
  const isMap = name.endsWith("Map");
  const isSorted = name !== "LinkedList" && name !== "Stack";
  const items = (xs) => isMap ? xs.map((x) => [x, x]) : xs;
  const make = (xs, compare) => Class.from(items(xs), compare);

  Deno.test(`two of ${name} are equal exactly when their elements are`, () => {
    assertVerdict(make([]), make([]), true);
    assertVerdict(make([1]), make([2]), false);
    assertVerdict(make([]), make([1]), false);
    assertVerdict(make([1, 2, 4]), make([1, 3, 4]), false);
    const few = smallNumbers.map((xs) => xs.slice(0, 3));
    holds(few, few, (xs, ys) => {
      const [a, b] = [make(xs), make(ys)];
      assertVerdict(a, b, [...a].join() === [...b].join());
    });
  });

  if (isSorted) {
    Deno.test(`the shape and the comparator of ${name} do not count`, () => {
      holds(fc.nat(100), fc.nat(), (size, seed) => {
        const xs = [...c.range(0, size)];
        const shuffled = c.shuffle(xs, new FastRandom(seed));
        assertVerdict(make(xs), make(shuffled, (a, b) => a - b), true);
      });
    });
  }

  Deno.test(`${name} equals no other class`, () => {
    const others = NAMES.filter((other) => other !== name).map((other) =>
      c[other].empty()
    );
    for (const other of [...others, [], new Set(), new Map(), {}, null]) {
      // The loose `deepEqual` ignores classes by design.
      const [strict, _loose, std] = verdicts(make([]), other);
      assertFalse(strict || std || make([]).equals(other));
    }
  });

  Deno.test(`equals of ${name} asks elements, and deep equality looks inside`, () => {
    const holding = (x) => make([x], () => 0);
    assertVerdict(holding(Some(NaN)), holding(Some(NaN)), true);
    assertVerdict(holding(make([1])), holding(make([1])), true);
    assertVerdict(holding(make([1])), holding(make([2])), false);
    assertEquals(verdicts(holding({ a: 1 }), holding({ a: 1 })), [
      true,
      true,
      true,
    ]);
    assertFalse(holding({ a: 1 }).equals(holding({ a: 1 })));
  });

  Deno.test(`${name} has isEmpty, toArray and toJSON`, () => {
    const collection = make([2, 1]);
    const elements = [...collection];
    collection.toArray().pop();
    assertEquals([collection.isEmpty, make([]).isEmpty], [false, true]);
    assertEquals(collection.toArray(), elements);
    assertEquals(
      JSON.stringify({ collection }),
      JSON.stringify({ collection: elements }),
    );
    assertEquals(JSON.stringify(make([1])), isMap ? "[[1,1]]" : "[1]");
  });

  if (name === "ImmutableTreeMap") continue;
  const add = ["enqueue", "push", "add", "set"].find((m) =>
    m in Class.prototype
  );
  const put = (to, x) => to[add](...items([x]).flat());

  Deno.test(`a clone of ${name} keeps the order, and changes apart`, () => {
    const descending = (a, b) => b - a;
    const source = make([1, 3], descending);
    const copy = source.clone();
    put(copy, 2);
    put(source, 4);
    for (const [actual, added] of [[copy, 2], [source, 4]]) {
      const expected = make([1, 3], descending);
      put(expected, added);
      assertVerdict(actual, expected, true);
    }
  });

  Deno.test(`a subclass of ${name} may have its own isEmpty, toArray and the like`, () => {
    const names = [
      "isEmpty",
      "toArray",
      "toJSON",
      "equals",
      "floor",
      "range",
      "reversed",
      "remove",
      "update",
    ];
    // A queue's iterator has always been made from its `clone`.
    if (name !== "PriorityQueue") names.push("clone");
    class Own extends Class {}
    for (const member of names) {
      Object.defineProperty(Own.prototype, member, { get: fail });
    }
    const own = new Own();
    put(own, 1);
    nodeAssert.deepStrictEqual(Class.prototype.toJSON.call(own), items([1]));
    assert(make([1]).equals(own) && c.nonEmpty(own));
    if (name === "TreeSet") assertEquals(own.union(new Set([2])).size, 2);
    assertThrows(() => own.toArray, RangeError);
  });
}

Deno.test("maps that differ in one value are not equal", () => {
  for (const { of } of [c.TreeMap, c.ImmutableTreeMap]) {
    assertVerdict(
      of([1, 1], [2, 2], [3, 3]),
      of([1, 1], [2, 0], [3, 3]),
      false,
    );
  }
});

Deno.test("what a queue has given up does not count", () => {
  const queue = c.PriorityQueue.of(1, 2, 3);
  queue.dequeue();
  assertVerdict(queue, c.PriorityQueue.of(2, 1), true);
});

Deno.test("a subclass can override a getter that std's assertEquals does not see", () => {
  class Safe extends c.Stack {
    get top() {
      return this.size > 0 ? super.top : "none";
    }
  }
  const stack = new Safe();
  assertEquals([stack.top, stack.push(5), stack.top], ["none", 1, 5]);
  assert("top" in c.Stack.empty());
});
