import { inspect } from "node:util";
import {
  assert,
  assertEquals,
  assertNotEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import * as fc from "fast-check";
import {
  IllegalArgumentError,
  None,
  NoSuchElementError,
  Option,
  Some,
} from "@tinyts/utils/lang";

const falsy = [0, -0, "", NaN, false, 0n];
const options = fc.oneof(fc.constant(None), fc.anything().map(Some));
const unused = () => {
  throw new Error("must not be called");
};

Deno.test("Option.of takes only null and undefined for nothing", () => {
  for (const value of falsy) assertStrictEquals(Option.of(value).get(), value);
  assertStrictEquals(Option.of(null), None);
  assertStrictEquals(Option.of(undefined), None);
});

Deno.test("Option.when and unless make a value only if they need it", () => {
  assertEquals(Option.when(true, () => undefined), Some(undefined));
  assertEquals(Option.unless(false, () => 0), Some(0));
  assertStrictEquals(Option.when(false, unused), None);
  assertStrictEquals(Option.unless(true, unused), None);
});

Deno.test("Some gives its value to every member, whatever the value", () => {
  for (const value of [1, null, undefined, ...falsy]) {
    const some = Some(value);
    const isIt = (x) => Object.is(x, value);
    assertEquals([some.isDefined, some.isEmpty], [true, false]);
    assert(
      [some.value, some.get(), some.getOrElse(unused), some.orUndefined()]
        .every(isIt),
    );
    assertStrictEquals(some.orElse(unused), some);
    assertEquals(Some(1).map(() => value), some);
    assertEquals(Some(some).flatten(), some);
    assertEquals([some.filter(isIt), some.filterNot(isIt)], [some, None]);
    assertEquals([some.filter(() => 0), some.filterNot(() => 0)], [None, some]);
    assertEquals(some.fold(unused, (x) => [x]), [value]);
    assertEquals([some.exists(isIt), some.forall(isIt)], [true, true]);
    assertEquals([some.exists(() => 0), some.forall(() => 0)], [false, false]);
    assertEquals([some.contains(value), some.contains(2)], [true, false]);
    assertEquals([some.zip(Some(2)), some.zip(None)], [Some([value, 2]), None]);
    const seen = [...some];
    some.forEach((x) => seen.push(x));
    assertEquals(seen, [value, value]);
  }
});

Deno.test("None calls no function on a value", () => {
  assertEquals([None.isDefined, None.isEmpty, "value" in None], [
    false,
    true,
    false,
  ]);
  assertThrows(() => None.get(), NoSuchElementError, "None");
  assertEquals(None.getOrElse(() => 1), 1);
  assertEquals(None.orElse(() => Some(1)), Some(1));
  assertEquals(None.orUndefined(), undefined);
  for (const name of ["map", "flatMap", "flatten", "filter", "filterNot"]) {
    assertStrictEquals(None[name](unused), None);
  }
  assertEquals(None.fold(() => 1, unused), 1);
  assertEquals([None.exists(unused), None.forall(unused)], [false, true]);
  assertEquals(None.contains(undefined), false);
  assertStrictEquals(None.zip(Some(1)), None);
  None.forEach(unused);
  assertEquals([...None], []);
  assert(Object.isFrozen(None));
});

Deno.test("Option.equals compares by identity or by the value's equals", () => {
  const id = (n) => ({ n, equals: (other) => other.n === n });
  for (
    const [a, b] of [[NaN, NaN], [0, -0], [Some(1), Some(1)], [id(1), id(1)]]
  ) {
    assert(Some(a).equals(Some(b)));
  }
  for (
    const [a, b] of [[1, "1"], [[], []], [null, {}], [id(1), id(2)], [
      id(1),
      null,
    ]]
  ) {
    assert(!Some(a).equals(Some(b)));
  }
  assert(None.equals(None));
  assert(!None.equals(Some(undefined)) && !Some(undefined).equals(None));
  assert(!Some(1).equals({ value: 1 }));
  assertNotEquals(Some(1), Some(2));
  assertNotEquals(Some(undefined), None);
});

Deno.test("Option prints as it is written", () => {
  assertEquals(`${Some(Some(1))} ${None}`, "Some(Some(1)) None");
  assertEquals(String(Some(Symbol("s"))), "Some(Symbol(s))");
  assertEquals(inspect([Some({ a: 1 }), None]), "[ Some({ a: 1 }), None ]");
  assertEquals(inspect(Some(Some(1)), { depth: 0 }), "Some(Some(...))");
  assertEquals(inspect(Some(Some(1)), { depth: null }), "Some(Some(1))");
});

Deno.test("Option refuses what is not a function or not an option", () => {
  const names = [
    "getOrElse",
    "orElse",
    "map",
    "flatMap",
    "filter",
    "filterNot",
    "fold",
    "exists",
    "forall",
    "forEach",
    "zip",
  ];
  for (const option of [Some(1), None]) {
    for (const name of names) {
      assertThrows(() => option[name](5), IllegalArgumentError, "received 5");
    }
  }
  for (
    const misuse of [
      () => Some(1).flatMap((x) => x),
      () => Some(1).flatten(),
      () => None.orElse(() => 1),
    ]
  ) {
    assertThrows(misuse, IllegalArgumentError, "be an Option, received 1");
  }
  assertThrows(
    () => Option.when(() => false, unused),
    IllegalArgumentError,
    "test",
  );
  assertThrows(() => Option.unless(true, 1), IllegalArgumentError, "make");
});

Deno.test("Option obeys the monad and functor laws", () => {
  const values = fc.oneof(fc.integer(), fc.constantFrom(undefined, null, NaN));
  const arrows = fc.func(options);
  fc.assert(
    fc.property(values, options, arrows, arrows, (x, m, f, g) => {
      assert(Some(x).flatMap(f).equals(f(x)));
      assert(m.flatMap(Some).equals(m));
      assert(m.flatMap(f).flatMap(g).equals(m.flatMap((y) => f(y).flatMap(g))));
      assert(m.map((y) => y).equals(m));
      assert(m.map(f).flatten().equals(m.flatMap(f)));
    }),
    { seed: 1 },
  );
});

Deno.test("collect drops undefined alone, and toArray holds the value", () => {
  for (const x of [0, "", null, NaN]) {
    assertEquals(Some(1).collect(() => x), Some(x));
  }
  assertStrictEquals(Some(1).collect(() => undefined), None);
  assertStrictEquals(None.collect(() => 1), None);
  assertThrows(() => None.collect(1), IllegalArgumentError, "f must");
  assertEquals([Some(undefined).toArray(), None.toArray()], [[undefined], []]);
});
