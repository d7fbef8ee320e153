import {
  assert,
  assertAlmostEquals,
  assertEquals,
  assertNotEquals,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import * as fc from "fast-check";
import {
  FastRandom,
  IllegalArgumentError,
  InterruptedError,
  withSignal,
} from "@tinyts/utils";
import { outputOf } from "../_process.ts";
import { below, splitMix, wordsFor, xoshiro } from "./_reference_random.ts";

const MAX = Number.MAX_SAFE_INTEGER;
const draws = (length, draw) => Array.from({ length }, () => draw());
const words = (random, length = 3) => draws(length, () => random.nextInt());

// Two-sided: counts that are too even fail too. Each tail is about 1 in 10,000.
function assertUniform(cells, drawCell) {
  const counts = new Array(cells).fill(0);
  for (let i = 0; i < cells * 500; i++) counts[drawCell()]++;
  assertEquals(Object.keys(counts).length, cells);
  const chiSquare = counts.reduce((sum, n) => sum + (n - 500) ** 2 / 500, 0);
  const variance = 2 / (9 * (cells - 1));
  const z = (Math.cbrt(chiSquare / (cells - 1)) - 1 + variance) /
    Math.sqrt(variance);
  assert(Math.abs(z) < 3.7, `chi-square is ${chiSquare} for ${cells} cells`);
}

Deno.test("the reference gives the known outputs of xoshiro128** and SplitMix64", () => {
  assertEquals(draws(10, xoshiro([1n, 2n, 3n, 4n])).map(Number), [
    11520,
    0,
    5927040,
    70819200,
    2031721883,
    1637235492,
    1287239034,
    3734860849,
    3729100597,
    4258142804,
  ]);
  assertEquals(splitMix(1234567n), [
    6457827717110365317n,
    3203168211198807973n,
  ]);
});

Deno.test("FastRandom agrees with the reference for any seed and bound", () => {
  const seeds = fc.bigInt(-(2n ** 63n), 2n ** 64n - 1n);
  const bounds = fc.integer({ min: 1, max: 53 }).chain((bits) =>
    fc.bigInt(2n ** BigInt(bits - 1), 2n ** BigInt(bits))
  );
  fc.assert(
    fc.property(seeds, bounds, (seed, bound) => {
      const random = new FastRandom(seed);
      const word = wordsFor(seed);
      assertEquals(words(random, 20), draws(20, () => Number(word()) | 0));
      assertEquals(
        draws(20, () => random.nextInt(Number(bound))),
        draws(20, () => Number(below(word, bound))),
      );
    }),
    {
      seed: 1,
      numRuns: 1000,
      examples: [21n, 32n].flatMap((n) =>
        [-1n, 0n, 1n].map((d) => [1n, 2n ** n + d])
      ),
    },
  );
});

// These values are a promise to users: if they fail, the code is wrong.
Deno.test("FastRandom's seeded streams are pinned", () => {
  for (
    const [seed, expected] of [
      [0, [-557251491, -1710711435, -1418210462]],
      [42, [1776835114, -129762608, 17111135]],
      [42n, [1776835114, -129762608, 17111135]],
      [-1, [-392843389, 833156822, 1240295629]],
      [2n ** 64n - 1n, [477689756, -1800968662, 555695776]],
      [-(2n ** 63n), [-1264523078, -957503600, 1472487504]],
    ]
  ) assertEquals(words(new FastRandom(seed)), expected);

  for (const random of [new FastRandom(42), new FastRandom(42).interruptible]) {
    assertEquals(
      [1000, 3 * 2 ** 30, 2 ** 32, 1e15, 2 ** 53].map((n) => random.nextInt(n)),
      [413, 12833351, 2317295270, 731929406378062, 6166346920975575],
    );
    assertEquals(random.nextInt({ from: 10, to: -10, step: -3 }), -5);
    assertEquals(random.nextDouble(), 0.6818393403249808);
    assertEquals(draws(4, () => random.nextBoolean()), [
      false,
      true,
      true,
      false,
    ]);
    assertEquals(draws(2, () => random.nextGaussian()), [
      -0.454056494209217,
      -0.877594988336568,
    ]);
    assertEquals(random.nextLong(), -590953832033157423n);
    assertEquals(random.nextBytes(6), Uint8Array.of(127, 70, 0, 245, 236, 198));
    assertEquals(random.nextBytes(0), new Uint8Array());
    assertEquals([random.split().nextInt(), random.nextInt()], [
      1773070940,
      -153752733,
    ]);
  }
});

Deno.test("different seeds give different streams", () => {
  const seeds = [
    0,
    1,
    -1,
    2 ** 32,
    2 ** 32 + 1,
    MAX,
    -MAX,
    2n ** 63n,
    -(2n ** 63n),
    2n ** 64n - 1n,
  ];
  const firsts = seeds.map((seed) => new FastRandom(seed).nextInt());
  assertEquals(new Set(firsts).size, seeds.length);
  assertNotEquals(words(new FastRandom()), words(new FastRandom()));
  assertStrictEquals(FastRandom.shared, FastRandom.shared);
});

Deno.test("nextInt is uniform in its high and its low digits", () => {
  const random = new FastRandom(1);
  // At three quarters of a power of two, a biased method is at its worst.
  for (
    const bound of [
      48,
      3 * 2 ** 19,
      3 * 2 ** 30,
      3 * 2 ** 31,
      3 * 2 ** 40,
      3 * 2 ** 51,
    ]
  ) {
    assertUniform(48, () => Math.floor(random.nextInt(bound) / (bound / 48)));
    assertUniform(48, () => random.nextInt(bound) % 48);
  }
  assertUniform(64, () => random.nextInt(2 ** 53) % 64);
  assertUniform(
    21,
    () => (random.nextInt({ from: -1e15, to: 1e15, step: 1e14 }) + 1e15) / 1e14,
  );
});

Deno.test("the other draws, neighbouring seeds and splits are uniform", () => {
  const random = new FastRandom(2);
  let seed = 0;
  assertUniform(64, () => Math.floor(random.nextDouble() * 64));
  assertUniform(64, () => random.nextDouble() * 2 ** 53 % 64);
  assertUniform(
    16,
    () =>
      draws(4, () => random.nextBoolean()).reduce((n, bit) => 2 * n + bit, 0),
  );
  assertUniform(64, () => Number(random.nextLong() >> 58n) + 32);
  assertUniform(256, () => random.nextBytes(7)[6]);
  assertUniform(16, () => new FastRandom(seed++).nextInt(16));
  assertUniform(16, () => 4 * random.split().nextInt(4) + random.nextInt(4));
});

Deno.test("nextGaussian is normal, and the same to the last bit everywhere", () => {
  const random = new FastRandom(7);
  const xs = draws(100_000, () => random.nextGaussian());
  const mean = (f) => xs.reduce((sum, x) => sum + f(x), 0) / xs.length;
  assertEquals(mean((x) => x), 110.55688852140786 / xs.length);
  assertAlmostEquals(mean((x) => x * x), 1, 0.02);
  assertAlmostEquals(mean((x) => Math.abs(x) < 1), 0.6827, 0.005);
  assertAlmostEquals(mean((x) => Math.abs(x) > 3), 0.0027, 0.0006);
});

Deno.test("a range gives all of its values and no others", () => {
  const random = new FastRandom(3);
  for (
    const [range, values] of [
      [{ from: 1, to: 3 }, [1, 2, 3]],
      [{ from: 1, until: 3 }, [1, 2]],
      [{ from: 5, to: 5 }, [5]],
      [{ from: -3, to: 3, step: 3 }, [-3, 0, 3]],
      [{ from: -3, until: 3, step: 3 }, [-3, 0]],
      [{ from: 0, to: 5, step: 4 }, [0, 4]],
      [{ from: 0, until: -4, step: -2 }, [-2, 0]],
      [{ from: MAX - 1, until: 2 ** 53 }, [MAX - 1, MAX]],
      [{ from: 0, to: MAX, step: MAX }, [0, MAX]],
    ]
  ) {
    const seen = new Set(draws(100, () => random.nextInt(range)));
    assertEquals([...seen].sort((a, b) => a - b), values);
  }
});

Deno.test("a bad argument is refused and takes nothing from the stream", () => {
  for (
    const seed of [1.5, NaN, 2 ** 53, "1", null, 2n ** 64n, -(2n ** 63n) - 1n]
  ) {
    assertThrows(() => new FastRandom(seed), IllegalArgumentError, "seed must");
  }
  const random = new FastRandom(4);
  for (const bound of [0, -1, 1.5, NaN, Infinity, 2 ** 53 + 2, "6", 6n, null]) {
    assertThrows(
      () => random.nextInt(bound),
      IllegalArgumentError,
      "bound must",
    );
  }
  for (
    const [range, message] of [
      [{ to: 3 }, "from must"],
      [{ from: 1 }, "to must"],
      [{ from: 1, until: "3" }, "until must"],
      [{ from: 1, until: 2.5 }, "until must"],
      [{ from: 1, to: 2, until: 3 }, "until must be left out"],
      [{ from: 1, to: 0 }, "leave a value"],
      [{ from: 1, until: 1 }, "leave a value"],
      [{ from: 1, to: 2, step: -1 }, "leave a value"],
      [{ from: 1, to: 2, step: 0 }, "step must"],
      [{ from: 1, to: 2, step: 0.5 }, "step must"],
      [{ from: -1, to: MAX }, "within 2^53"],
    ]
  ) assertThrows(() => random.nextInt(range), IllegalArgumentError, message);
  assertThrows(() => random.nextBytes(-1), IllegalArgumentError, "n must");
  assertEquals(words(random), words(new FastRandom(4)));
});

Deno.test("an interruptible view shares the stream and checks before each draw", async () => {
  const random = new FastRandom(5);
  const view = random.interruptible;
  const child = new FastRandom(6).interruptible.split();
  assertStrictEquals(view.interruptible, random.interruptible);
  const seen = [view.nextInt()];
  const refused = [];
  const names = [
    "nextInt",
    "nextDouble",
    "nextBoolean",
    "nextGaussian",
    "nextLong",
    "nextBytes",
    "split",
  ];
  const controller = new AbortController();
  await withSignal(controller.signal, () => {
    controller.abort();
    for (const name of names) {
      assertThrows(() => view[name](1), InterruptedError);
      assertThrows(() => child[name](1), InterruptedError);
      refused.push(name);
    }
    seen.push(random.nextInt());
  }).catch((error) => assert(error instanceof InterruptedError));
  assertEquals(refused, names);
  assertEquals([...seen, view.nextInt()], words(new FastRandom(5)));
});

Deno.test("millions of draws leave the heap as it was", async () => {
  const output = await outputOf(`
    import { FastRandom } from "@tinyts/utils/util";
    const random = new FastRandom(1);
    const die = { from: 1, to: 6 };
    function growth() {
      const before = process.memoryUsage().heapUsed;
      let sum = 0;
      for (let i = 0; i < 20_000; i++) sum ^= random.nextInt(1000) + random.nextInt(die);
      return process.memoryUsage().heapUsed - before;
    }
    // The median: a collection or a compilation may fall in some rounds.
    console.log(Array.from({ length: 201 }, growth).sort((a, b) => a - b)[100]);
  `);
  assert(Math.abs(Number(output)) < 20_000, `${output} bytes for 40,000 draws`);
});
