import { gzipSync } from "node:zlib";
import { assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { read, readAll, readingAll } from "@tinyts/utils/io";
import { bytes, everyChunking, scratch, streamOf } from "./_support.ts";

const ONE = gzipSync("one\ntw");
const TWO = gzipSync("o\n");

Deno.test("gzip members are joined, and padding is dropped", async () => {
  for (const data of [bytes(ONE, TWO), bytes(ONE, TWO, [0, 0, 0, 0, 0])]) {
    for (const stream of everyChunking(data)) {
      assertEquals(await readAll(stream), ["one", "two"]);
    }
  }
});

Deno.test("a large gzip file of many members is read whole", async () => {
  using folder = scratch();
  const parts = Array.from(
    { length: 30 },
    (_, n) => Array.from({ length: 9000 }, (_, i) => `${n * i}\n`).join(""),
  );
  const path = folder.put("log", bytes(...parts.map((part) => gzipSync(part))));
  assertEquals(await read(path) === parts.join(""), true);
});

Deno.test("gzip that is cut off anywhere is an error", async () => {
  using folder = scratch();
  const data = bytes(ONE, TWO);
  for (let length = 2; length < data.length; length++) {
    if (length === ONE.length) continue;
    const path = folder.put("log.gz", data.subarray(0, length));
    const error = await assertRejects(() => readAll(path), Error, "cut off");
    assertStringIncludes(error.message, path);
    assertEquals([error.code, error.cause.code], [
      "Z_BUF_ERROR",
      "Z_BUF_ERROR",
    ]);
    assertEquals(await read(path, { silent: true }), "");
  }
});

Deno.test("a wrong checksum, or other data after gzip, is an error", async () => {
  const damaged = bytes(ONE);
  damaged[damaged.length - 6] ^= 1;
  for (const data of [damaged, bytes(ONE, "text"), bytes(ONE, 0, 0, TWO)]) {
    for (const stream of everyChunking(data)) {
      await assertRejects(() => read(stream), Error, "gzip data");
    }
  }
});

Deno.test("gzipped lines arrive before their stream ends", async () => {
  const stream = streamOf([ONE], { stall: true });
  await using lines = readingAll(stream);
  assertEquals((await lines.next()).value, "one");
});
