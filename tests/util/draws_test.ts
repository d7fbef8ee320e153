// The draws of FastRandom that are built on its words, by the rules of docs/util.md.
import { assert, assertEquals, assertThrows } from "@std/assert";
import {
  FastRandom,
  IllegalArgumentError,
  InterruptedError,
  withSignal,
} from "@tinyts/utils";
import { below, wordsFor } from "./_reference_random.ts";

const draws = (length, draw) => Array.from({ length }, () => draw());
const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const ALPHANUMERIC = `${LETTERS}${LETTERS.toLowerCase()}0123456789`;

function longBelow(word, bound) {
  const bits = BigInt((bound - 1n).toString(2).length);
  while (true) {
    const value = (word() * 2n ** 32n + word()) / 2n ** (64n - bits);
    if (value < bound) return value;
  }
}

function between(word, from, until) {
  const u = Number(word() >> 11n << 32n | word()) / 2 ** 53;
  return from * (1 - u) + until * u;
}

const char = (word, first, count) =>
  String.fromCharCode(first + Number(below(word, count)));

const rules = {
  nextFloat: [(r) => r.nextFloat(), (w) => Number(w() >> 8n) / 2 ** 24],
  between: [(r) => r.between(-2, 7.5), (w) => between(w, -2, 7.5)],
  nextString: [
    (r) => r.nextString(2),
    (w) => char(w, 1, 0xd7ffn) + char(w, 1, 0xd7ffn),
  ],
  nextPrintableChar: [(r) => r.nextPrintableChar(), (w) => char(w, 33, 94n)],
  alphanumeric: [
    (r) => r.alphanumeric().next().value,
    (w) => ALPHANUMERIC[below(w, 62n)],
  ],
};
for (const bound of [1, 6, 2 ** 53, 10n ** 18n, 2n ** 62n + 1n, 2n ** 63n]) {
  rules[`nextLong(${bound})`] = [
    (r) => r.nextLong(bound),
    (w) => longBelow(w, BigInt(bound)),
  ];
}

for (const [name, [draw, rule]] of Object.entries(rules)) {
  Deno.test(`${name} follows its rule`, () => {
    const [random, word] = [new FastRandom(9), wordsFor(9n)];
    assertEquals(
      draws(1000, () => draw(random)),
      draws(1000, () => rule(word)),
    );
  });

  Deno.test(`${name} of an interrupted view throws, and takes nothing`, async () => {
    const random = new FastRandom(9);
    const controller = new AbortController();
    let thrown;
    await withSignal(controller.signal, () => {
      controller.abort();
      thrown = assertThrows(() => draw(random.interruptible));
    }).catch((error) => assert(error instanceof InterruptedError));
    assert(thrown instanceof InterruptedError);
    assertEquals(random.nextInt(), new FastRandom(9).nextInt());
  });
}

Deno.test("between stays under its end, in the narrowest and the widest range", () => {
  const random = new FastRandom(1);
  const { EPSILON, MAX_VALUE, MIN_VALUE } = Number;
  for (
    const [from, until] of [[1, 1 + EPSILON], [0, MIN_VALUE], [
      -MAX_VALUE,
      MAX_VALUE,
    ]]
  ) {
    const values = draws(200, () => random.between(from, until));
    assertEquals(values.filter((x) => !(from <= x && x < until)), []);
  }
});

Deno.test("alphanumeric goes on, and gives all 62 characters", () => {
  const characters = new FastRandom(1).alphanumeric();
  assertEquals(
    [...new Set(draws(2000, () => characters.next().value))].sort(),
    [...ALPHANUMERIC].sort(),
  );
});

Deno.test("setSeed restarts the stream, through a view too", () => {
  const random = new FastRandom();
  const view = random.interruptible;
  for (const [target, seed] of [[random, 3], [view, -3n]]) {
    target.setSeed(seed);
    const fresh = new FastRandom(seed);
    assertEquals(
      [random.nextInt(), view.nextInt()],
      draws(2, () => fresh.nextInt()),
    );
  }
});

Deno.test("a bad argument is refused with its remedy, and takes nothing", () => {
  const random = new FastRandom(4);
  const cases = [
    [() => random.nextInt(5, 10), "{ from, until }"],
    [() => random.nextInt(0, 10, 2), "{ from, until }"],
    [() => random.nextLong(5n, 10n), "nextLong(until - from)"],
    [() => random.nextDouble(5, 10), "between(from, until)"],
    [() => random.nextFloat(5, 10), "between(from, until)"],
    [() => random.nextGaussian(5, 2), "mean + deviation"],
    ...[0, -1n, 1.5, "6", null, 2n ** 63n + 1n].map((
      bound,
    ) => [() => random.nextLong(bound), "bound must"]),
    [() => random.between(1, 1), "until must"],
    [() => random.between(0, Infinity), "until must"],
    [() => random.between(NaN, 1), "from must"],
    [() => random.nextString(-1), "length must"],
    [() => random.setSeed(), "seed must"],
    [() => random.setSeed(0.5), "seed must"],
  ];
  for (const [call, text] of cases) {
    assertThrows(call, IllegalArgumentError, text);
  }
  assertEquals(random.nextInt(), new FastRandom(4).nextInt());
});

Deno.test("a draw can be the callback of map and of Array.from", () => {
  const [random, twin] = [new FastRandom(4), new FastRandom(4)];
  assertEquals([6, 20].map(random.nextInt, random), [
    twin.nextInt(6),
    twin.nextInt(20),
  ]);
  assertEquals(Array.from({ length: 1 }, random.nextLong, random), [
    twin.nextLong(),
  ]);
});
