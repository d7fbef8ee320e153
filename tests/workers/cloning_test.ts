import { deepStrictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import { MessageChannel } from "node:worker_threads";
import {
  assert,
  assertEquals,
  assertInstanceOf,
  assertLess,
  assertRejects,
  assertStrictEquals,
} from "@std/assert";
import { FastRandom, IllegalArgumentError, transfer } from "@tinyts/utils";
import { MORE, newPool, range, testBoth, warmUp } from "./_workers.ts";

const LEAVES = [
  ...[undefined, null, true, false, 0, -0, 1, -1, 0.1, NaN, -Infinity, 5e-324],
  ...[2 ** 15, 2 ** 16, 2 ** 31 - 1, 2 ** 31, -(2 ** 31), 2 ** 53],
  ...["", "é", "\0", "\ud800", "a\udfffb", "😀", "Aa", "BB", "x".repeat(512)],
];
const KEYS = ["a", "b", "", "0", "7", "-1", "length", "toString", "\ud800"];

/** The same value for the same seed. Most are plain, and some are all but. */
function valueOf(seed) {
  const random = new FastRandom(seed);
  const pick = (choices) => choices[random.nextInt(choices.length)];
  const objects = [];
  let reads = 0;
  const define = (object, key, descriptor) =>
    Object.defineProperty(object, key, {
      enumerable: true,
      configurable: true,
      ...descriptor,
    });
  const twists = [
    (x) => define(x, "__proto__", { value: { polluted: true } }),
    (x) => define(x, 0, { get: () => ++reads }),
    (x) => define(x, 0, { set() {} }),
    (x) => define(x, 0, { value: 1, enumerable: false }),
    (x) => define(x, 9, { value: "after a hole" }),
    (x) => (delete x[0], define(x, "extra", { value: 1 })),
    (x) => define(x, Symbol("dropped"), { value: 1 }),
    (x) => define(x, "shared", { value: pick(objects) }),
    (x) => define(x, 0, { value: pick(objects) }),
    (x) => Object.setPrototypeOf(x, pick([null, { inherited: 1 }])),
    (x) => new Map([[x, pick(objects)]]),
    () => pick([1n, new Date(5), /a/g, Object("s"), Int16Array.of(1, -2)]),
    (x) => {
      const bytes = new Uint8Array(70_000).fill(seed, 69_990);
      return [x, bytes, new Int16Array(bytes.buffer, 69_988, 3), x];
    },
    () => pick(["y".repeat(513), range(700), range(200).map(() => ({}))]),
  ];
  function make(depth) {
    if (depth === 0 || random.nextInt(4) === 0) return pick(LEAVES);
    const object = random.nextBoolean() ? [] : {};
    objects.push(object);
    for (const i of range(random.nextInt(5))) {
      const key = Array.isArray(object) ? i : pick(KEYS);
      object[key] = make(depth - 1);
    }
    return random.nextInt(10) === 0 ? pick(twists)(object) : object;
  }
  return make(3);
}

/** Unlike deep equality, this tells the order of keys, and which parts are one. */
function shapeOf(value, seen = []) {
  if (typeof value !== "object" || value === null) return value;
  if (seen.includes(value)) return { same: seen.indexOf(value) };
  seen.push(value);
  if (ArrayBuffer.isView(value)) {
    return [value.byteOffset, shapeOf(value.buffer, seen)];
  }
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return entries.map((entry) => entry.map((part) => shapeOf(part, seen)));
}

testBoth(
  "what arrives equals what structuredClone gives",
  async (open, how) => {
    await using pool = open();
    const seeds = range(how === "thread" ? 6000 : 600);
    const echoes = seeds.map((seed) => pool.call("echo", [valueOf(seed)]));
    for (const [seed, actual] of (await Promise.all(echoes)).entries()) {
      const expected = structuredClone(valueOf(seed));
      deepStrictEqual(shapeOf(actual), shapeOf(expected), `seed ${seed}`);
      deepStrictEqual(actual, expected, `seed ${seed}`);
    }
  },
);

testBoth("a proxy is refused, and none of its traps runs", async (open) => {
  await using pool = open();
  const traps = [];
  const handler = new Proxy({}, { get: (_, trap) => void traps.push(trap) });
  for (const target of [{}, []]) {
    const call = () => pool.call("echo", [{ x: new Proxy(target, handler) }]);
    await assertRejects(call, IllegalArgumentError, "cloneable");
  }
  assertEquals(traps, []);
});

Deno.test("results keep their order when the pool is too busy to read them", async () => {
  await using pool = newPool({}, MORE);
  const values = range(3000)
    .map((i) => i % 50 ? [i, "z".repeat(500), "z".repeat(500)] : new Date(i));
  await warmUp(pool);
  const echoes = values.map((value) => pool.call("echo", [value]));
  assertEquals(await Promise.all(echoes), values);
});

testBoth("a URL arrives as a URL, in objects and arrays too", async (open) => {
  await using pool = open();
  const url = new URL("https://example.com/a?b#c");
  assertInstanceOf(await pool.call("echo", [url]), URL);
  const bytes = Uint8Array.of(1);
  const value = { list: [1, url], url, bytes, ["__proto__"]: url };
  value.self = value;
  const copy = await pool.call("echo", [transfer(value, [bytes.buffer])]);
  assertInstanceOf(copy.url, URL);
  assertEquals([copy.url.href, copy.bytes], [url.href, Uint8Array.of(1)]);
  assertStrictEquals(copy.list[1], copy.url);
  assertStrictEquals(copy.self, copy);
  assertEquals(Object.keys(copy), Object.keys(value));
  assertStrictEquals(value.url, url);
  assertEquals(bytes.length, 0);
});

testBoth(
  "a small Buffer can be transferred, and spares others",
  async (open) => {
    await using pool = open();
    const [buffer, neighbour] = [Buffer.from("abc"), Buffer.from("def")];
    const echo = await pool.call("echo", [transfer(buffer, [buffer.buffer])]);
    deepStrictEqual(echo, Uint8Array.of(97, 98, 99));
    assertEquals(neighbour.toString(), "def");
    for (const _ of range(2)) {
      assertEquals([...await pool.call("smallBuffer", [])], [120, 121, 122]);
    }
  },
);

Deno.test("a port can be transferred to a thread", async () => {
  await using pool = newPool({}, MORE);
  const { port1, port2 } = new MessageChannel();
  const greeting = new Promise((resolve) => port1.once("message", resolve));
  await pool.call("greet", [transfer({ port: port2 }, [port2])]);
  assertEquals(await greeting, "hello");
  port1.close();
});

// Deno made a string of each index, which took far more than this heap.
Deno.test("a large typed array is not walked element by element", async () => {
  await using pool = newPool({ maxMemory: 64 }, MORE);
  const bytes = new Uint8Array(20_000_000);
  assertEquals(await pool.call("sizeOf", [{ bytes }]), bytes.length);
  assertEquals(bytes.length, 20_000_000);
});

testBoth("a burst clones each large argument about once", async (open) => {
  await using pool = open({ size: 2 });
  let clones = 0;
  const large = {
    bytes: new Uint8Array(100_000),
    get count() {
      return ++clones;
    },
  };
  // The quick calls have the others sent ahead, and the slow ones taken back.
  await Promise.all(
    range(10).flatMap(() => [
      ...range(300).map((i) => pool.call("echo", [i])),
      pool.call("busy", [0.05]),
      ...range(20).map(() => pool.call("sizeOf", [large])),
    ]),
  );
  assert(clones >= 200);
  assertLess(clones, 210);
});

testBoth("an error from a vm context keeps its fields", async (open) => {
  await using pool = open();
  const call = () => pool.call("throwFromVm", []);
  assertEquals((await assertRejects(call, RangeError, "far")).code, 7);
});
