// What every lazy function promises, whatever it computes.
import { assert, assertEquals, assertThrows } from "@std/assert";
import * as c from "@tinyts/utils/collection";
import { IllegalArgumentError } from "@tinyts/utils/lang";
import { fail, failingAfter, read, spy } from "./_support.ts";

function only([first, second], wanted) {
  (wanted === 0 ? second : first).return();
  return wanted === 0 ? first : second;
}

// Each with how many of 0, 1, 2... it reads to give its first two elements.
const streaming = {
  "buffered": [c.buffered, 2],
  "circular": [c.circular, 2],
  "concat": [(xs) => c.concat([], xs), 2],
  "concat, nested": [(xs) => c.concat(c.concat(xs, [1]), [2]), 2],
  "dropWhile": [(xs) => c.dropWhile(xs, (x) => x < 3), 5],
  "duplicate, left": [(xs) => only(c.duplicate(xs), 0), 2],
  "duplicate, right": [(xs) => only(c.duplicate(xs), 1), 2],
  "grouped": [(xs) => c.grouped(xs, 3), 6],
  "scanLeft": [(xs) => c.scanLeft(xs, 0, (a, b) => a + b), 1],
  "sliding": [(xs) => c.sliding(xs, 3), 4],
  "sliding with gaps": [(xs) => c.sliding(xs, 2, 5), 7],
  "span, first": [(xs) => only(c.span(xs, (x) => x < 3), 0), 2],
  "span, second": [(xs) => only(c.span(xs, (x) => x < 3), 1), 5],
  "takeWhile": [(xs) => c.takeWhile(xs, () => true), 2],
  "zip, left": [(xs) => c.zip(xs, spy()), 2],
  "zip, right": [(xs) => c.zip(spy(), xs), 2],
  "zipAll, left": [(xs) => c.zipAll(xs, [], 0, 0), 2],
  "zipAll, right": [(xs) => c.zipAll([], xs, 0, 0), 2],
  "zipWithIndex": [c.zipWithIndex, 2],
};

const readers = {
  ...Object.fromEntries(Object.entries(streaming).map(([k, [f]]) => [k, f])),
  combinations: (xs) => c.combinations(xs, 1),
  inits: c.inits,
  tails: c.tails,
  permutations: c.permutations,
  randomly: c.randomly,
};

for (const [name, [make, reads]] of Object.entries(streaming)) {
  Deno.test(`${name} reads no more than it must, and closes once`, () => {
    const source = spy();
    const iterator = make(source);
    read(iterator, 2);
    assertEquals([source.reads, source.closes], [reads, 0]);
    iterator.return();
    iterator.return();
    assert(iterator.next().done);
    assertEquals([source.reads, source.closes], [reads, 1]);
  });
}

for (const [name, make] of Object.entries(readers)) {
  Deno.test(`${name} closes a source that it has not started to read`, () => {
    const source = spy();
    {
      using _ = make(source);
    }
    assertEquals([source.reads, source.closes], [0, 1]);
  });

  Deno.test(`${name} passes on a failure of its source, then ends`, () => {
    const iterator = make(failingAfter(0));
    assertThrows(() => read(iterator, 5), RangeError, "boom");
    assert(iterator.next().done);
  });

  Deno.test(`${name} refuses at the call what it cannot read`, () => {
    for (const bad of [undefined, null, 5, {}, (async function* () {})()]) {
      assertThrows(() => make(bad), IllegalArgumentError, "iterable");
    }
  });
}

Deno.test("every iterator has the helpers that the engine has", () => {
  const engine = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
  const iterators = [
    ...Object.values(readers).map((make) => make([0, 1, 2, 3, 4, 5, 6])),
    c.range(0, 5),
    c.fill(5, () => 0),
    c.tabulate(5, (i) => i),
    c.iterate(0, (x) => x),
    c.unfold(0, (x) => [x, x]),
    c.continually(() => 0),
    ...[c.LazyList, c.LinkedList, c.PriorityQueue, c.Stack, c.TreeSet]
      .map((Class) => Class.of(1, 2)[Symbol.iterator]()),
    c.ImmutableTreeMap.of([1, 1], [2, 2]).keys(),
  ];
  for (const iterator of iterators) {
    assert(Object.prototype.isPrototypeOf.call(engine, iterator));
    if ("take" in engine) assertEquals(iterator.take(2).toArray().length, 2);
  }
});

Deno.test("a callback that throws closes the source, and its error wins", () => {
  for (
    const make of [
      (xs) => c.takeWhile(xs, fail),
      (xs) => c.dropWhile(xs, fail),
      (xs) => c.scanLeft(xs, 0, fail),
      (xs) => c.span(xs, fail)[0],
      (xs) => [c.corresponds(xs, [0], fail)],
    ]
  ) {
    const source = spy();
    source.return = () => {
      source.closes++;
      throw new Error("cleanup");
    };
    assertThrows(() => [...make(source)], RangeError, "boom");
    assertEquals(source.closes, 1);
  }
});

Deno.test("a cleanup that fails does not keep other sources open", () => {
  for (const combine of [c.zip, c.concat]) {
    const other = spy();
    const iterator = combine({ ...spy(), return: fail }, other);
    assertThrows(() => iterator.return(), RangeError, "boom");
    assertEquals(other.closes, 1);
  }
});

Deno.test("a source that has ended is neither read again nor closed", () => {
  const short = spy([1]);
  assertEquals([...c.zipAll(short, [1, 2, 3], 0, 0)].length, 3);
  assertEquals([short.reads, short.closes], [2, 0]);
});

Deno.test("a bad argument is refused at the call, and nothing is read", () => {
  const xs = spy();
  const f = () => 0;
  const cases = [
    [() => c.range(NaN, 1), "from must be a finite number, received NaN"],
    [() => c.range(0n, 1n), "from must"],
    [() => c.range(0), "until must"],
    [() => c.range(0, NaN), "until must"],
    [() => c.range(0, 1, 0), "step must be finite and not 0, received 0"],
    [() => c.fill(1.5, f), "n must"],
    [() => c.fill(1, "x"), "make must"],
    [() => c.tabulate(NaN, f), "n must"],
    [() => c.tabulate(1), "f must"],
    [() => c.iterate(1), "f must"],
    [() => c.unfold(1), "f must"],
    [() => c.continually(1), "make must"],
    [() => c.concat(xs, 1), "each argument must"],
    [() => c.takeWhile(xs), "test must"],
    [() => c.dropWhile(xs), "test must"],
    [() => c.span(xs), "test must"],
    [() => c.grouped(xs, 0), "size must be at least 1, received 0"],
    [() => c.sliding(xs, 2, 0), "step must"],
    [() => c.scanLeft(xs, f), "f must"],
    [() => c.combinations(xs, 0.5), "n must"],
    [() => c.randomly(xs, Math.random), "random must"],
    [() => c.shuffle(xs, 42), "random must"],
    [() => c.pickOne(xs, null), "random must"],
    [() => c.corresponds(xs, xs), "test must"],
    [() => c.sameElements(xs, 1), "ys must"],
    [() => c.diff(1, xs), "xs must"],
    [() => c.intersect(xs, 1), "ys must"],
    [() => c.indexOfSlice(xs, 1), "slice must"],
    [() => c.indexOfSlice(xs, xs, NaN), "from must"],
    [() => c.groupMapReduce(xs, f, f), "reduce must"],
    [() => c.sortedInReverse(xs, "name"), "compare must"],
    [() => c.updatedWith(xs, 0.5, f), "index must"],
    [() => c.deleted(xs, "0"), "index must"],
    [() => c.isIn(1, null), "collection must"],
    [() => c.nonEmpty({}), "collection must"],
    [() => c.allDistinct(1), "xs must"],
    [() => c.last(1), "xs must"],
  ];
  for (const [call, text] of cases) {
    assertThrows(call, IllegalArgumentError, text);
  }
  assertEquals([xs.reads, xs.closes], [0, 0]);
});
