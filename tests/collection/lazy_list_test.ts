import { format } from "node:util";
import { assert, assertEquals, assertThrows } from "@std/assert";
import { iterate, LazyList, range, scanLeft } from "@tinyts/utils/collection";
import {
  IllegalArgumentError,
  IllegalStateError,
  None,
} from "@tinyts/utils/lang";
import { outputOf } from "../_process.ts";
import { checkModel } from "./_model.ts";
import { fail, failingAfter, spy } from "./_support.ts";

const { cons, empty, from, of } = LazyList;
const add = (a, b) => a + b;

Deno.test("LazyList behaves as an array, whichever cells were computed", () => {
  const derive = (change, changeModel = change) => (versions, a, b) => {
    const [list, model] = versions.at(b % 8 === 0 ? -3 : -1) ?? versions[0];
    if (model.length > 100) return;
    versions.push([change(list, a, b), changeModel(model, a, b)]);
  };
  const cut = (xs, a) => xs.includes(a) ? xs.indexOf(a) : xs.length;
  const pick = (versions, b) => versions.at(-1 - b % versions.length);
  checkModel(() => [[of(1, 2, 3), [1, 2, 3]]], {
    map: derive((xs, a) => xs.map((x) => (x + a) % 41)),
    filter: derive((xs, a) => xs.filter((x) => (x + a) % 4 > 0)),
    flatMap: derive((xs) => xs.flatMap((x) => Array(x % 3).fill(x))),
    concat: derive((xs, a, b) => xs.concat([a], [], [b])),
    twice: derive((xs) => xs.concat(xs)),
    cons: derive((xs, a) => cons(() => a, () => xs), (xs, a) => [a, ...xs]),
    take: derive((xs, a) => xs.take(a), (xs, a) => xs.slice(0, a)),
    drop: derive((xs, a) => xs.drop(a % 4), (xs, a) => xs.slice(a % 4)),
    takeWhile: derive(
      (xs, a) => xs.takeWhile((x) => x !== a),
      (xs, a) => xs.slice(0, cut(xs, a)),
    ),
    dropWhile: derive(
      (xs, a) => xs.dropWhile((x) => x !== a),
      (xs, a) => xs.slice(cut(xs, a)),
    ),
    zip: derive(
      (xs, a) => xs.zip(range(0, a)).map(([x, i]) => x + i),
      (xs, a) => xs.slice(0, a).map(add),
    ),
    scanLeft: derive(
      (xs, a) => xs.scanLeft(a, add),
      (xs, a) => [...scanLeft(xs, a, add)],
    ),
    at: (versions, a, b) => pick(versions, b).map((xs) => xs.at(a - 3)),
    toArray(versions, _, b) {
      const [list, model] = pick(versions, b);
      return [list.toArray(), model];
    },
  }, (versions) => {
    const [list, model] = versions.at(-5) ?? versions[0];
    return [[list.isEmpty, ...list.headOption], [
      model.length === 0,
      ...model.slice(0, 1),
    ]];
  });
});

Deno.test("cons calls head and tail once each, and only when needed", () => {
  const calls = [];
  const list = cons(
    () => calls.push("head"),
    () => (calls.push("tail"), empty()),
  );
  assertEquals(calls, []);
  assertEquals([list.head, list.head], [1, 1]);
  const tail = list.tail;
  assertEquals(calls, ["head"]);
  assert(tail.isEmpty && list.tail.headOption === None);
  assertEquals(calls, ["head", "tail"]);
});

Deno.test("each operation computes only the cells that it must, once", () => {
  // Each with how many of 0, 1, 2... it needs for its first two elements.
  for (
    const [make, reads] of [
      [(xs) => xs.map(String), 2],
      [(xs) => xs.filter((x) => x % 3 === 0), 4],
      [(xs) => xs.flatMap((x) => [x, x]), 1],
      [(xs) => of(1).flatMap(() => xs), 2],
      [(xs) => xs.take(0), 0],
      [(xs) => xs.take(1), 1],
      [(xs) => xs.drop(3), 5],
      [(xs) => xs.takeWhile((x) => x < 9), 2],
      [(xs) => xs.dropWhile((x) => x < 3), 5],
      [(xs) => xs.zip(xs), 2],
      [(xs) => of(1).zip(xs), 1],
      [(xs) => of(1, 2).concat(xs), 0],
      [(xs) => xs.concat(xs), 2],
      [(xs) => xs.scanLeft(0, add), 1],
    ]
  ) {
    const source = spy();
    const list = make(from(source));
    assertEquals(source.reads, 0, String(make));
    assertEquals(list.take(2).toArray(), list.take(2).toArray());
    assertEquals(source.reads, reads, String(make));
  }
});

Deno.test("a function is called once for an element, however often it is read", () => {
  let calls = 0;
  const list = of(1, 2).map(() => ++calls);
  const chained = list.concat(list).concat(list);
  assertEquals([...chained, ...list, calls], [1, 2, 1, 2, 1, 2, 1, 2, 2]);
});

Deno.test("take(1) does not look for a second cell", () => {
  assertEquals(cons(() => 1, fail).take(1).toArray(), [1]);
  assertEquals(
    from(failingAfter(0, 1)).filter((x) => x < 1).take(1).toArray(),
    [0],
  );
});

Deno.test("a list can be defined by itself", () => {
  const fibonacci = cons(
    () => 0n,
    () =>
      cons(
        () => 1n,
        () => fibonacci.zip(fibonacci.tail).map(([a, b]) => a + b),
      ),
  );
  assertEquals(fibonacci.at(100), 354224848179261915075n);
  const naturals = cons(() => 0, () => naturals.map((n) => n + 1));
  assertEquals(naturals.at(100_000), 100_000);
});

Deno.test("a cell that needs itself is an error, every time", () => {
  const byHead = cons(() => byHead.head, empty);
  const byTail = cons(() => 1, () => byTail.tail);
  const byFilter = cons(() => 1, () => byFilter.filter((x) => x > 1));
  const byConcat = cons(() => 1, () => byConcat.tail.concat([2]));
  for (const list of [byHead, byTail, byFilter, byConcat, byHead, byTail]) {
    assertThrows(
      () => list.toArray(),
      IllegalStateError,
      "needs its own value",
    );
  }
});

Deno.test("a failed function is tried again, and a failed source stays failed", () => {
  let calls = 0;
  const flaky = of(1, 2, 3).filter((x) => ++calls === 2 ? fail() : x > 1);
  assertThrows(() => flaky.head, RangeError);
  assertEquals([flaky.toArray(), calls], [[2, 3], 4]);

  const broken = from(failingAfter(1));
  assertThrows(() => broken.toArray(), RangeError);
  assertThrows(() => broken.toArray(), RangeError);
  assertEquals(broken.head, 1);
});

Deno.test("leaving a loop does not cut a list short", () => {
  const list = from(range(0, 3));
  const [first] = list;
  assertEquals([first, list.toArray()], [0, [0, 1, 2]]);
});

Deno.test("20,000 chained operations work", () => {
  const n = 20_000;
  let [appended, prepended, inspected, mapped, queue] = [
    empty(),
    empty(),
    empty(),
    of(0),
    of(0, 0),
  ];
  for (let i = 0; i < n; i++) {
    appended = appended.concat([i]);
    prepended = of(n - 1 - i).concat(prepended);
    inspected = inspected.concat(of(i));
    assertEquals(inspected.head, 0);
    mapped = mapped.map((x) => x + 1).filter(Boolean);
    queue = queue.concat([i]).tail;
  }
  for (const list of [appended, prepended, inspected]) {
    assertEquals(list.toArray(), [...range(0, n)]);
  }
  assertEquals([mapped.toArray(), queue.toArray()], [[n], [n - 2, n - 1]]);
});

Deno.test("a million cells pass in constant memory if the head is not held", async () => {
  // A million cells with their elements would take several times this heap.
  const program = `
    import { iterate, LazyList } from "@tinyts/utils/collection";
    const N = 1e6;
    const all = () => LazyList.from(iterate([0], ([n]) => [n + 1]));
    const after = (n) => LazyList.cons(() => [n], () => after(n + 1));
    const isLate = ([n]) => n >= N;
    function walk() {
      let list = all();
      while (!isLate(list.head)) list = list.tail;
      return list;
    }
    function loop(iterator) {
      for (const x of iterator) if (isLate(x)) return LazyList.of(x);
    }
    const iterator = (make) => make()[Symbol.iterator]();
    for (const make of [
      () => all().filter(isLate),
      () => all().drop(N),
      () => after(0).drop(N),
      () => all().dropWhile((x) => !isLate(x)),
      () => all().flatMap((x) => isLate(x) ? [x] : []),
      () => all().concat([]).map((x) => x).drop(N),
      walk,
      () => loop(iterator(all)),
    ]) console.log(make().head[0]);`;
  const output = await outputOf(program, { heapMb: 32, seconds: 240 });
  assertEquals(output.split("\n"), Array(8).fill("1000000"));
});

Deno.test("a million cells can be held and walked again", () => {
  const list = from(range(0, 1e6));
  assertEquals([list.at(999_999), list.at(1e6)], [999_999, undefined]);
  assert(list.filter((x) => x < 0).isEmpty);
});

Deno.test("printing shows what has been computed, and computes nothing", () => {
  const source = spy();
  const list = from(source);
  assertEquals(format(list), "LazyList [ <not computed> ]");
  list.at(1);
  assertEquals(format(list), "LazyList [ 0, 1, <not computed> ]");
  assertEquals(source.reads, 2);

  const ones = cons(() => 1, () => ones);
  ones.at(5);
  assertEquals(format(ones), "LazyList [ 1, <cycle> ]");

  const long = from(iterate(0, (n) => n + 1));
  long.at(1000);
  assert(/98,\s+\.\.\.\s+]$/.test(format(long)), format(long));
});

Deno.test("LazyList refuses bad arguments", () => {
  const list = of(1);
  for (
    const name of [
      "at",
      "map",
      "filter",
      "flatMap",
      "take",
      "drop",
      "takeWhile",
      "dropWhile",
      "zip",
      "concat",
      "scanLeft",
    ]
  ) {
    assertThrows(() => list[name](0.5), IllegalArgumentError);
  }
  assertThrows(() => cons(1, empty), IllegalArgumentError, "head must");
  assertThrows(() => cons(() => 1, list), IllegalArgumentError, "tail must");
  assertThrows(
    () => cons(() => 1, () => [2]).at(1),
    IllegalArgumentError,
    "return a LazyList",
  );
  assertThrows(
    () => list.flatMap(() => 1).head,
    IllegalArgumentError,
    "result of f",
  );
});

Deno.test("recursion through flatMap takes linear time, on either side", async () => {
  // In quadratic time each of these would take most of an hour.
  const program = `
    import { LazyList } from "@tinyts/utils/collection";
    const { cons, empty, of } = LazyList;
    const shapes = [
      (n, rest) => of(n).flatMap((x) => cons(() => x, rest)),
      (n, rest) => of(true, false).flatMap((first) => first ? [n] : rest()),
      (n, rest) => of(true, false).flatMap((first) => first ? rest() : [n]),
      (n, rest) => of(0, 1, 2).flatMap((i) => [() => [n], rest, () => []][i]()),
      (n, rest) => of(n).concat(of(0).flatMap(rest)),
      (n, rest) => of(0).flatMap(rest).concat([n]),
    ];
    for (const shape of shapes) {
      const list = (n) => n === 0 ? empty() : shape(n, () => list(n - 1));
      const all = list(100_000).toArray();
      console.log(all.length, all[1]);
    }`;
  const output = await outputOf(program, { seconds: 120 });
  const seconds = [99_999, 99_999, 2, 99_999, 99_999, 2];
  assertEquals(output.split("\n"), seconds.map((x) => `100000 ${x}`));
});

Deno.test("lists nested by flatMap share their cells", () => {
  let calls = 0;
  const inner = of(1, 2, 3).flatMap((x) => (calls++, [x, x]));
  const outer = of(0, 0).flatMap(() => inner);
  assertEquals([outer.toArray().join(""), inner.toArray().join(""), calls], [
    "112233112233",
    "112233",
    3,
  ]);
});

Deno.test("toJSON gives the computed cells, and computes nothing", () => {
  const source = spy();
  const list = from(source);
  assertEquals(JSON.stringify(list), "[]");
  list.at(199);
  assertEquals([list.toJSON(), source.reads], [[...range(0, 200)], 200]);

  const ones = cons(() => 1, () => ones);
  ones.at(5);
  assertEquals(JSON.stringify(ones), "[1]");
});
