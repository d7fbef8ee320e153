// What all the collection classes have in common.
import { format, inspect } from "node:util";
import { assertEquals, assertThrows } from "@std/assert";
import * as c from "@tinyts/utils/collection";
import { readAll } from "@tinyts/utils/io";
import { IllegalArgumentError, NoSuchElementError } from "@tinyts/utils/lang";
import { FALSY, spy } from "./_support.ts";

// Each with elements in its own order, how it prints, and what fails when empty.
const classes = [
  ["ImmutableTreeMap", [[1, 2], [3, 4]], "(2) { 1 => 2, 3 => 4 }", [
    "first",
    "last",
  ]],
  ["LazyList", [2, 1], " [ 2, 1 ]", ["head", "tail"]],
  ["LinkedList", [2, 1], "(2) [ 2, 1 ]", ["pop", "shift"]],
  ["PriorityQueue", [2, 1], "(2) [ 2, 1 ]", ["head", "dequeue"]],
  ["Stack", [2, 1], "(2) [ 2, 1 ]", ["top", "pop"]],
  ["TreeMap", [[1, 2], [3, 4]], "(2) { 1 => 2, 3 => 4 }", ["first", "last"]],
  ["TreeSet", [1, 2], "(2) { 1, 2 }", ["first", "last"]],
];

for (const [name, elements, printed, needElement] of classes) {
  const { of, from, empty } = c[name];

  Deno.test(`${name} is made by of, from and empty, which need no this`, () => {
    assertEquals([...of(...elements)], elements);
    assertEquals([...from(Object.freeze(elements))], elements);
    assertEquals([...from(spy(elements))], elements);
    assertEquals([...from(from(elements))], elements);
    assertEquals([...empty()], []);
    assertThrows(() => from(5), IllegalArgumentError, "iterable, received 5");
  });

  Deno.test(`${name} is an into of readAll`, async () => {
    const input = new Blob([elements.map((x) => JSON.stringify(x)).join("\n")]);
    const parse = (line) => JSON.parse(line);
    const result = await readAll(input, { parse, into: c[name] });
    assertEquals([result.constructor.name, ...result], [name, ...elements]);
  });

  Deno.test(`${name} is not consumed by iterating or printing`, () => {
    const collection = from(elements);
    assertEquals([...collection], elements);
    assertEquals(format(collection), name + printed);
    assertEquals(inspect(collection, { depth: null }), name + printed);
    assertEquals(inspect([collection], { depth: 0 }), `[ [${name}] ]`);
    assertEquals([...collection], elements);
  });

  Deno.test(`an empty ${name} has no ${needElement.join(" or ")}`, () => {
    for (const member of needElement) {
      assertThrows(() => empty()[member](), NoSuchElementError, "is empty");
    }
  });
}

Deno.test("the ordered classes refuse a first element that has no order", () => {
  for (
    const Class of [c.ImmutableTreeMap, c.PriorityQueue, c.TreeMap, c.TreeSet]
  ) {
    assertThrows(() => Class.of([{}, 1]), IllegalArgumentError, "comparator");
    assertThrows(
      () => Class.empty([1, 2]),
      IllegalArgumentError,
      "compare must be a function",
    );
    assertThrows(
      () => Class.from([[1, 2]], (a, b) => a > b),
      IllegalArgumentError,
      "compare must return a number",
    );
  }
});

Deno.test("no class takes a falsy element for none", () => {
  const tie = () => 0;
  for (const x of FALSY) {
    const map = c.ImmutableTreeMap.from([[x, x]], tie).withDefault(() =>
      "none"
    );
    const set = c.TreeSet.from([x], tie);
    const found = [
      map.get(x),
      ...map.first,
      set.first,
      c.LazyList.of(x).head,
      c.LazyList.of(x).at(0),
      c.LinkedList.of(x).pop(),
      c.LinkedList.of(x).shift(),
      c.PriorityQueue.from([x], tie).dequeue(),
      c.Stack.of(x).top,
      c.Stack.of(x).pop(),
    ];
    assertEquals(found, found.map(() => x));
    assertEquals([map.has(x), set.has(x), set.delete(x)], [true, true, true]);
  }
});

Deno.test("outside trees, a boolean is refused as an order too, and NaN is a tie", () => {
  const sorts = [
    (xs, compare) => c.PriorityQueue.from(xs, compare).dequeueAll(),
    c.sortedInReverse,
    (xs, compare) => xs.toSorted(c.Ordering.by(() => 0).orElse(compare)),
  ];
  for (const sort of sorts) {
    assertThrows(
      () => sort([1, 3, 2], (a, b) => a === b ? 0 : a > b),
      IllegalArgumentError,
      "compare must return a number",
    );
    assertEquals(sort([1, 3, 2], () => NaN).sort(), [1, 2, 3]);
  }
});

Deno.test("a collection that holds itself prints as circular", () => {
  const shown = (value) => inspect(value, { depth: 8, breakLength: Infinity });
  const stack = new c.Stack();
  const map = c.TreeMap.of([1, stack], [2, stack]);
  stack.push(map);
  assertEquals(
    shown(map),
    "TreeMap(2) { 1 => Stack(1) [ [Circular] ], 2 => Stack(1) [ [Circular] ] }",
  );
  assertEquals(
    shown(stack),
    "Stack(1) [ TreeMap(2) { 1 => [Circular], 2 => [Circular] } ]",
  );
});
