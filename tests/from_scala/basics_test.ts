import { assertMatch, assertRejects } from "@std/assert";
import * as lib from "@tinyts/utils";
import { never } from "../_support.ts";
import {
  after,
  begins,
  differs,
  fails,
  gives,
  leaves,
  section,
} from "./_page.ts";

const { FastRandom, IllegalArgumentError, InterruptedError, None, Some } = lib;

const overflow = () => 1 + overflow();
const sorted = (xs) => xs.toSorted(lib.Ordering.natural);

/** Checks what the code prints. */
function prints(expected, changes) {
  return async (run) =>
    assertMatch(await lib.printout(() => run(changes)), expected);
}

/** Checks that the code, or else `use` of its value, notices an interrupt. */
function stops(use = () => {}) {
  return (run) =>
    assertRejects(() =>
      lib.newThread(async () => {
        lib.currentThread().interrupt();
        use(await run());
      }).join(), InterruptedError);
}

section(
  "Everywhere",
  () => ({
    xs: [2, 1, 3],
    work: () => lib.println("x"),
    seconds: 0.001,
    a: 1,
    b: 2,
    i: 0,
  }),
  {
    "shuffle(xs)": after(sorted, [1, 2, 3]),
    "timeOf(() => work())": prints(/^x\n$/),
    "newThread(work, { name })": after((thread) => thread.join(), "t", {
      name: "t",
      work: () => lib.currentThread().name,
    }),
    "withPrintingMode(silentMode, work)": prints(/^$/),
    "await sleep(seconds)": gives(true),
    "LinkedList.from(xs).at(i)": differs(gives(undefined, { i: 9 })),
    "[a, b]": gives([1, 2]),
    "a === b": differs(gives(false, { a: [1], b: [1] })),
    "isIn(a, [b])": [
      differs(gives(false, { a: [1], b: [1] })),
      differs(gives(true, { a: NaN, b: NaN })),
    ],
    "a + b": differs(gives(2 ** 31, { b: 2 ** 31 - 1 })),
  },
);

section("What is left out", () => ({ seconds: 0.005, test: never }), {
  "await withTimeout(seconds, test)": fails(lib.TimeoutError),
  "await withTimeout(seconds, () => runAsync(test))": fails(lib.TimeoutError, {
    test: () => lib.sleep(60).then(() => lib.checkInterrupted()),
  }),
  "limitedStack(test)": fails(lib.StackOverflowError, { test: overflow }),
  "await timeOf(() => Promise.all(xs.map((x) => future(() => f(x)))))": after(
    (seconds) => seconds >= 0.005,
    true,
    { xs: [0.001, 0.01], f: (x) => lib.sleep(x) },
  ),
});

const thrownBy = (code) => async (run) =>
  assertRejects(async () => await code(), await run());

section("lang", () => ({}), {
  "unit": gives(undefined),
  "class extends InterruptibleEquality(InterruptibleConstructor()) {}": [
    stops((C) => new C()),
    differs(after((C) => {
      const [a, b] = [new C(), new C()];
      return lib.newThread(() => {
        lib.currentThread().interrupt();
        return new Set([a, b]).size;
      }).join();
    }, 2)),
  ],
  "StackOverflowError": thrownBy(() => lib.limitedStack(overflow)),
  "InterruptedError": thrownBy(() =>
    lib.withSignal(AbortSignal.abort(), never)
  ),
  "TimeoutError": thrownBy(() => lib.withTimeout(0.001, never)),
  "IllegalArgumentError": thrownBy(() => lib.require(false)),
  "IllegalStateError": thrownBy(() => lib.requireState(false)),
  "NoSuchElementError": thrownBy(() => None.get()),
  "RejectedExecutionError": thrownBy(() => {
    const pool = lib.Executors.newThreadPool(1);
    pool.shutdown();
    pool.run(() => {});
  }),
  "BrokenBarrierError": thrownBy(() => {
    const barrier = new lib.CyclicBarrier(2);
    return barrier.await(0).catch(() => barrier.await());
  }),
  "MissingResourceError": thrownBy(() => lib.findResource(import.meta, "none")),
});

section("assertions", () => ({ a: false, b: false, format: "got %s", x: 1 }), {
  "require(a, format, x)": [
    (run) => assertRejects(run, IllegalArgumentError, "got 1"),
    differs((run) =>
      assertRejects(() => run({ format: "%.2f" }), Error, "%.2f 1")
    ),
  ],
  "requireState(a, format, x)": (run) =>
    assertRejects(run, lib.IllegalStateError, "got 1"),
  "checkNonNull(x)": [gives(1), fails(IllegalArgumentError, { x: null })],
  "implies(a, () => b)": [gives(true), gives(false, { a: true })],
});

section(
  "control",
  () => ({ code: () => lib.print("x"), f: (x) => -x, xs: [1], value: 5 }),
  {
    "times(n, code)": [prints(/^xxx$/, { n: 3 }), prints(/^$/, { n: -1 })],
    "before(value, code)": [prints(/^x$/), gives(5, { code: () => 6 })],
    "limitedStack(code)": fails(lib.StackOverflowError, { code: overflow }),
    "interruptibly(code)": [prints(/^x$/), stops()],
    "interruptible(f)": stops((f) => f(1)),
    "xs.map(interruptible(f))": [gives([-1]), stops()],
  },
);

const modePrints = (expected) => async (run) => {
  const mode = await run();
  assertMatch(lib.printout(() => mode.print("x")), expected);
};

section(
  "text",
  () => ({ x: 1, n: 5, c: "-", word: "cat", code: () => lib.print("x") }),
  {
    "StringLetters.A": gives("A"),
    "CharLetters.A": differs(gives(65)),
    "short(s, n)": [
      gives("ab...", { s: "abcdef" }),
      differs(gives("😀😀😀", { s: "😀😀😀" })),
    ],
    "pad(s, n, c)": [
      gives("---ab", { s: "ab" }),
      differs(gives("----😀", { s: "😀" })),
    ],
    "cleanCRLF(s)": gives("a\nb\r", { s: "a\r\nb\r" }),
    "plural(n, word)": [
      gives("cat", { n: 1 }),
      differs(gives("cats", { n: 0 })),
    ],
    "timeString(seconds)": differs(
      after((text) => text.match(/\d+/g), ["1", "1"], { seconds: 3689.6 }),
    ),
    "print(x)": [
      prints(/^1$/),
      differs(prints(/^\{ toString/, { x: { toString: () => "x" } })),
    ],
    "println(x)": prints(/^1\n$/),
    "printf(format, x)": [
      prints(/^001\n$/, { format: "%03d%n" }),
      differs(prints(/^101$/, { format: "%b", x: 5 })),
      differs(prints(/^-ff$/, { format: "%x", x: -255 })),
      differs(prints(/^1\.00$/, { format: "%.2f", x: 1.005 })),
    ],
    "standardMode": modePrints(/^x$/),
    "silentMode": modePrints(/^$/),
    "threadMode": modePrints(/^main: x$/),
    "timeMode": modePrints(/^at [\d:.]+: x$/),
    "timeDemoMode": modePrints(/^at XX:XX:[\d.]+: x$/),
    "threadTimeMode": modePrints(/^main at [\d:.]+: x$/),
    "threadTimeDemoMode": modePrints(/^main at XX:XX:[\d.]+: x$/),
    "threadMode.println(x)": prints(/^main: 1\n$/),
    "withPrintingMode(threadMode, code)": prints(/^main: x$/),
    "printout(code, { includeErr, includeSystem })": gives("e\n", {
      code: () => console.error("e"),
      includeErr: true,
      includeSystem: false,
    }),
    "dot(x)": prints(/^\.$/),
    "star(x)": prints(/^\*$/),
  },
);

/** Checks the set of values that the code gives in many runs. */
function draws(expected) {
  return async (run) => {
    const seen = new lib.TreeSet();
    for (let i = 0; i < 100; i++) seen.add(await run());
    await gives(expected)(() => seen);
  };
}

section("util", () => ({ rand: new FastRandom(1), n: 10 }), {
  "new FastRandom(seed)": differs(
    after((rand) => rand.nextInt(1000), 413, { seed: 42 }),
  ),
  "FastRandom.shared": after((rand) => rand.nextInt(1), 0),
  "rand.nextInt({ from: 1, to: 6 })": draws([1, 2, 3, 4, 5, 6]),
  "rand.nextInt({ from: 0, until: 9, step: 3 })": draws([0, 3, 6]),
  "rand.between(a, b)": differs(
    after((x) => 1 < x && x < 2, true, { a: 1, b: 2 }),
  ),
  "rand.interruptible": stops((rand) => rand.nextInt()),
  "average(xs)": gives(1.5, { xs: [1, 2] }),
  "log2(n)": gives(3),
  "isEven(n)": gives(true),
  "isOdd(n)": [gives(false), gives(true, { n: -1 })],
  "isZero(n)": [gives(false), gives(true, { n: 0 })],
  "pow(n, exponent)": gives(1000, { exponent: 3 }),
});

section(
  "collection",
  () => ({
    xs: [2, 10, 1],
    i: 1,
    rand: new FastRandom(1),
    list: lib.LinkedList.of(1, 2),
  }),
  {
    "isIn(x, xs)": [gives(true, { x: 10 }), gives(false, { x: 0 })],
    "nonEmpty(xs)": [
      gives(true),
      differs(leaves("xs", [], { xs: lib.range(0, 3) })),
    ],
    "allDistinct(xs)": [gives(true), gives(false, { xs: [1, 1] })],
    "circular(xs)": begins([2, 10, 1, 2]),
    "last(xs)": gives(1),
    "lastOption(xs)": [gives(Some(1)), gives(None, { xs: [] })],
    "shuffle(xs, rand)": after(sorted, [1, 2, 10]),
    "randomly(xs, rand)": begins([7, 7, 7], { xs: [7] }),
    "pickOne(xs, rand)": draws([1, 2, 10]),
    "pickOneOption(xs, rand)": [
      gives(Some(7), { xs: [7] }),
      gives(None, { xs: [] }),
    ],
    "sortedInReverse(xs)": gives([10, 2, 1]),
    "updatedWith(xs, i, f)": gives([2, -10, 1], { f: (x) => -x }),
    "deleted(xs, i)": gives([2, 1]),
    "Array.of(1, 2)": gives([1, 2]),
    "LinkedList.of(1, 2)": gives([1, 2]),
    "new Set([2, 1])": gives([2, 1]),
    "TreeSet.of(2, 1)": gives([1, 2]),
    "LinkedList.from(xs)": gives([2, 10, 1]),
    "Option.of(list.at(0))": gives(Some(1)),
    "Option.unless(list.isEmpty, () => list.shift())": [
      gives(Some(1)),
      leaves("list", [2]),
      gives(None, { list: lib.LinkedList.empty() }),
    ],
  },
);
