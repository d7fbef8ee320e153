import { deepStrictEqual } from "node:assert";
import { PassThrough } from "node:stream";
import { gzipSync } from "node:zlib";
import {
  assert,
  assertEquals,
  assertRejects,
  assertStrictEquals,
} from "@std/assert";
import {
  ImmutableTreeMap,
  LazyList,
  LinkedList,
  PriorityQueue,
  Stack,
  TreeSet,
} from "@tinyts/utils/collection";
import { noParsing, read, readAll, readingAll } from "@tinyts/utils/io";
import { turn } from "../_support.ts";
import { bytes, collect, scratch, streamOf } from "./_support.ts";

const DONE = { value: undefined, done: true };
const readers = [readAll, (...args) => collect(readingAll(...args))];

Deno.test("blank lines are left out, and the others are not trimmed", async () => {
  for (const call of readers) {
    assertEquals(await call(bytes("\n \t\n a \n\u00a0\né\n")), [" a ", "é"]);
    assertEquals(await call(bytes("\n \n"), { parse: noParsing }), ["", " "]);
  }
});

Deno.test("parse sees every line with its number, and only undefined skips", async () => {
  const values = [0, "", undefined, NaN, null, false];
  for (const call of readers) {
    const seen = [];
    const parse = (...args) => values[seen.push(args) - 1];
    const result = await call(bytes("a\n\nc\nd\ne\nf"), { parse });
    assertEquals(result, [0, "", NaN, null, false]);
    assertEquals(seen.slice(0, 3), [["a", 1], ["", 2], ["c", 3]]);
  }
});

Deno.test("an error from parse names the input and the line, even when silent", async () => {
  using folder = scratch({ data: "1\n\n{\n4\n" });
  const path = folder.path("data");
  const inner = await read(folder.path("none")).catch((error) => error);
  for (const cause of [new SyntaxError("bad"), "bad", inner]) {
    const parse = (line) => {
      if (line === "{") throw cause;
      return line;
    };
    for (const call of readers) {
      const error = await assertRejects(
        () => call(path, { parse, silent: true }),
        Error,
        `Cannot parse line 3 of "${path}": ${cause.message ?? cause}`,
      );
      assertStrictEquals(error.cause, cause);
      assertEquals(folder.openFiles(), 0);
    }
  }
});

Deno.test("into is Set, or has a from that is called as a method", async () => {
  const data = bytes("2\n1\n2\n");
  const into = (into) => readAll(data, { parse: Number, into });
  deepStrictEqual(await into(Set), new Set([2, 1]));
  assertEquals(await into(Array), [2, 1, 2]);
  assertEquals(await into(Float64Array), Float64Array.of(2, 1, 2));
  assertEquals(await into({ from: (...args) => args }), [[2, 1, 2]]);
});

Deno.test("into is any of the library's collections", async () => {
  const data = bytes("2\n3\n1\n2\n");
  for (const into of [LazyList, LinkedList, PriorityQueue, Stack, TreeSet]) {
    const result = await readAll(data, { parse: Number, into });
    assert(result instanceof into);
    assertEquals([...result], [...into.from([2, 3, 1, 2])]);
  }
  const parse = (line, n) => [line, n];
  const map = await readAll(data, { parse, into: ImmutableTreeMap });
  assertEquals([...map], [["1", 3], ["2", 4], ["3", 2]]);
});

Deno.test("readingAll opens on first use, and loses no line before it", async () => {
  using folder = scratch();
  const late = readingAll(folder.path("late"));
  const pipe = new PassThrough();
  const piped = readingAll(pipe);
  pipe.end("a\nb\n");
  await turn();
  folder.put("late", "c\n");
  assertEquals([await collect(piped), await collect(late)], [["a", "b"], [
    "c",
  ]]);
});

Deno.test("readingAll reads and parses only what is asked for", async () => {
  const stream = streamOf([bytes("a\nb\r"), bytes("\nc\n")]);
  let parsed = 0;
  await using lines = readingAll(stream, { parse: () => ++parsed });
  await turn();
  assertEquals(stream.seen.pulls, 0);
  await lines.next();
  await turn();
  assertEquals([stream.seen.pulls, parsed], [1, 1]);
  await lines.next();
  assertEquals([stream.seen.pulls, parsed], [1, 2]);
});

Deno.test("readingAll closes its input on every way out", async () => {
  const ways = [
    async (lines) => {
      for await (const _ of lines) break;
    },
    (lines) => lines[Symbol.asyncDispose](),
    (lines) => lines.next().then(() => lines[Symbol.asyncDispose]()),
    (lines) => assertRejects(() => lines.throw(new RangeError()), RangeError),
  ];
  const text = "a\nb\n".repeat(200_000);
  using folder = scratch({ plain: text, packed: gzipSync(text) });
  for (const leave of ways) {
    const web = streamOf([bytes(text)], { stall: true });
    const node = new PassThrough();
    node.write("a\nb\n");
    for (
      const input of [web, node, folder.path("plain"), folder.path("packed")]
    ) {
      const lines = readingAll(input);
      await leave(lines);
      assertEquals(folder.openFiles(), 0);
      assertEquals(await lines.next(), DONE);
    }
    assert(web.seen.cancelled && !web.locked && node.destroyed);
  }
});

Deno.test("disposal ends a pending read, without its half of a line", async () => {
  const half = bytes("hal", 0xc3);
  for (const data of [bytes("half"), half, gzipSync("half").subarray(0, 14)]) {
    const node = new PassThrough();
    node.write(data);
    for (const input of [streamOf([data], { stall: true }), node]) {
      const lines = readingAll(input);
      const pending = [lines.next(), lines.next()];
      await turn();
      await lines[Symbol.asyncDispose]();
      assertEquals(await Promise.all(pending), [DONE, DONE]);
    }
  }
});

Deno.test("calls of next that overlap are answered in order", async () => {
  const lines = readingAll(
    streamOf(["a\n\nb", "\nc\nd", "\n"].map((s) => bytes(s))),
  );
  const steps = await Promise.all(
    Array.from({ length: 5 }, () => lines.next()),
  );
  assertEquals(steps.map((step) => step.value), [
    "a",
    "b",
    "c",
    "d",
    undefined,
  ]);
});

Deno.test("several loops may share the lines", async () => {
  const all = Array.from({ length: 3000 }, (_, i) => i);
  const lines = readingAll(streamOf(all.join("\n").match(/[^]{1,999}/g)), {
    parse: Number,
  });
  const shares = await Promise.all([1, 2, 3].map(() => collect(lines)));
  assertEquals(shares.flat().sort((a, b) => a - b).join(), all.join());
});

Deno.test("a parser may throw what cannot be turned into text", async () => {
  const cause = Object.create(null);
  const parse = () => {
    throw cause;
  };
  const call = () => readAll(new Blob(["a"]), { parse });
  const error = await assertRejects(call, Error, "Cannot parse line 1");
  assertStrictEquals(error.cause, cause);
});
