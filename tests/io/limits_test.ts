import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { gzipSync } from "node:zlib";
import { assertEquals, assertRejects } from "@std/assert";
import { read, readAll } from "@tinyts/utils/io";
import { outputOf } from "../_process.ts";
import {
  bytes,
  everyChunking,
  forever,
  scratch,
  streamOf,
} from "./_support.ts";

Deno.test("maxBytes is exact, and counts unpacked bytes", async () => {
  for (const data of [bytes("é\nb\n"), gzipSync("é\nb\n")]) {
    for (const make of [() => data, () => streamOf([data])]) {
      assertEquals(await read(make(), { maxBytes: 5 }), "é\nb\n");
      await assertRejects(
        () => read(make(), { maxBytes: 4 }),
        Error,
        "maxBytes (4",
      );
      await assertRejects(
        () => readAll(make(), { maxBytes: 4 }),
        Error,
        "maxBytes",
      );
      assertEquals(await read(make(), { maxBytes: 4, silent: true }), "");
    }
  }
});

Deno.test("maxLineLength is exact, wherever the chunks are cut", async () => {
  for (const end of ["", "\r\nd"]) {
    const data = bytes("ab\r\n\r\nééé" + end);
    for (const stream of everyChunking(data)) {
      assertEquals((await readAll(stream, { maxLineLength: 3 }))[1], "ééé");
    }
    for (const stream of everyChunking(data)) {
      await assertRejects(
        () => readAll(stream, { maxLineLength: 2 }),
        Error,
        "line 3 is longer than maxLineLength (2",
      );
    }
  }
});

Deno.test("an endless input is refused at the chunk that passes a limit", async () => {
  for (const options of [{ maxBytes: 100 }, { maxLineLength: 100 }]) {
    const stream = streamOf(forever(bytes("0123456789")));
    await assertRejects(() => readAll(stream, options), Error, "max");
    assertEquals([stream.seen.pulls, stream.seen.cancelled], [11, true]);
  }
  await assertRejects(
    () => read("/dev/zero", { maxBytes: 1e5 }),
    Error,
    "maxBytes",
  );
});

Deno.test("a file past the default maxBytes is refused before any line", async () => {
  using folder = scratch({ huge: "a\n" });
  fs.truncateSync(folder.path("huge"), 256 * 2 ** 20 + 1);
  let parsed = 0;
  await assertRejects(
    () => readAll(folder.path("huge"), { parse: () => parsed++ }),
    Error,
    "maxBytes (268435456 bytes)",
  );
  assertEquals(parsed, 0);
});

Deno.test("a gzip bomb of 4 GB is refused in a small heap", async () => {
  const member = gzipSync(Buffer.alloc(2 ** 26, "a"));
  using folder = scratch({ bomb: bytes(...Array(64).fill(member)) });
  const program = `
    import { read, readAll, readingAll } from "@tinyts/utils/io";
    import process from "node:process";
    const bomb = process.argv.at(-1);
    const before = process.memoryUsage().rss;
    const refuse = (promise) => promise.catch((e) => console.log(e.message.match(/max\\w+/)[0]));
    await refuse(read(bomb, { maxBytes: 1e6 }));
    await refuse(readAll(bomb, { maxBytes: 1e6 }));
    await refuse(readingAll(bomb, { maxLineLength: 1e6 }).next());
    console.log(process.memoryUsage().rss - before < 50e6);`;
  assertEquals(
    await outputOf(program, { heapMb: 32, args: [folder.path("bomb")] }),
    "maxBytes\nmaxBytes\nmaxLineLength\ntrue",
  );
});

Deno.test("readingAll and writeAll pass on more than the heap holds", async () => {
  using folder = scratch();
  const program = `
    import { readingAll, writeAll } from "@tinyts/utils/io";
    import process from "node:process";
    const path = process.argv.at(-1);
    function* lines() {
      for (let i = 0; i < 100_000; i++) yield String(i).padEnd(999);
    }
    await writeAll(path, lines());
    let size = 0;
    const counter = new WritableStream({ write: (chunk) => void (size += chunk.length) });
    await writeAll(counter, readingAll(path));
    console.log(size);`;
  const options = { heapMb: 32, args: [folder.path("big")] };
  assertEquals(await outputOf(program, options), "100000000");
});

// In quadratic time the program would be killed long before its end.
Deno.test("a 50 MB line in small chunks is read, and so are one-byte chunks", async () => {
  const program = `
    import { readAll } from "@tinyts/utils/io";
    import { Readable } from "node:stream";
    for (const [size, count] of [[2000, 25_000], [1, 50_000]]) {
      const chunks = Array(count).fill(new Uint8Array(size).fill(120));
      const lines = await readAll(Readable.from(chunks));
      console.log(lines.length, lines[0] === "x".repeat(size * count));
    }`;
  assertEquals(await outputOf(program), "1 true\n1 true");
});

Deno.test("a line that is kept does not keep the text around it", async () => {
  const program = `
    import { readAll, readingAll } from "@tinyts/utils/io";
    import { Readable } from "node:stream";
    const chunk = "a line that is kept\\n" + ("x".repeat(59) + "\\n").repeat(999);
    const input = () => Readable.from(Array(1000).fill(chunk));
    const parse = (line) => line[0] === "a" ? line.slice(2) : undefined;
    const kept = await readAll(input(), { parse });
    for await (const line of readingAll(input())) if (line[0] === "a") kept.push(line);
    console.log(kept.length);`;
  assertEquals(await outputOf(program, { heapMb: 32 }), "2000");
});

Deno.test("more than a string or an array can hold is refused", async () => {
  const program = `
    import { read, readAll } from "@tinyts/utils/io";
    const endless = (text) => {
      const chunk = new TextEncoder().encode(text.repeat(1e6));
      return new ReadableStream({ pull: (to) => to.enqueue(chunk) });
    };
    const all = { maxBytes: Infinity, maxLineLength: Infinity, parse: () => 1 };
    for (const [call, text] of [[read, "a"], [readAll, "a"], [readAll, "\\n"]]) {
      const { message } = await call(endless(text), all).catch((error) => error);
      console.log(message.match(/^Cannot read the stream: .* an? (\\w+) can hold/)[1]);
    }`;
  const output = await outputOf(program, { heapMb: 4096, seconds: 600 });
  assertEquals(output, "string\nstring\narray");
});
