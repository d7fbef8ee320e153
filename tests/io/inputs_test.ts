import { Buffer } from "node:buffer";
import * as fs from "node:fs";
import { PassThrough, Readable } from "node:stream";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import {
  assert,
  assertEquals,
  assertInstanceOf,
  assertRejects,
  assertStrictEquals,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { IllegalArgumentError } from "@tinyts/utils";
import { read, readAll, readingAll } from "@tinyts/utils/io";
import { gate, turn } from "../_support.ts";
import { bytes, collect, scratch, serve, streamOf } from "./_support.ts";

const TEXT = "één\r\n\n😀 two\n";
const LINES = ["één", "😀 two"];

for (
  const [form, data] of [["plain", bytes(TEXT)], ["gzipped", gzipSync(TEXT)]]
) {
  Deno.test(`every kind of input gives the same text, ${form}`, async () => {
    using folder = scratch({ file: data });
    await using server = await serve((_, response) => response.end(data));
    const path = folder.path("file");
    const kinds = [
      () => path,
      () => pathToFileURL(path),
      () => server.url(),
      () => new URL(`data:;base64,${Buffer.from(data).toString("base64")}`),
      () => new Response(data),
      () => fetch(server.url()),
      () => new Blob([data]),
      () => new File([data], "file"),
      () => new Uint8Array(data),
      () => Buffer.from(data),
      () => streamOf([data]),
      () => fs.createReadStream(path, { highWaterMark: 3 }),
      () => Readable.from([data]),
    ];
    for (const make of kinds) {
      assertEquals(await read(await make()), TEXT, `${make}`);
      assertEquals(await readAll(await make()), LINES, `${make}`);
      assertEquals(await collect(readingAll(await make())), LINES, `${make}`);
    }
  });
}

Deno.test("empty inputs have no text and no lines", async () => {
  using folder = scratch({ file: "" });
  const kinds = [
    () => folder.path("file"),
    () => "/dev/null",
    () => new Response(null, { status: 204 }),
    () => new Uint8Array(),
    () => gzipSync(""),
    () => bytes("\ufeff"),
    () => Readable.from([]),
  ];
  for (const make of kinds) {
    assertEquals(await read(make()), "");
    assertEquals(await readAll(make(), { parse: (line) => line }), []);
  }
});

Deno.test("a stream of strings is text already, whatever the encoding", async () => {
  const pieces = () => ["", "é\ud83d", "\ude00\n"];
  const options = { encoding: "utf-16le" };
  assertEquals(await read(streamOf(pieces()), options), "é😀\n");
  assertEquals(await read(Readable.from(pieces()), options), "é😀\n");
  await assertRejects(() => read(streamOf(["\ud83d"])), Error, "surrogate");
});

Deno.test("a stream may use its buffer again", async () => {
  const buffer = new Uint8Array(1);
  const reusing = function* (data) {
    for (const byte of data) yield buffer.fill(byte);
  };
  for (const data of [bytes("\ufeff", TEXT), gzipSync(TEXT)]) {
    assertEquals(await read(streamOf(reusing(data))), TEXT);
  }
});

Deno.test("a file is read past the size that it states", async () => {
  assertStringIncludes(await read("/proc/self/status"), "Name:");
});

Deno.test("a named pipe is read from a writer that comes late and pauses", async () => {
  using folder = scratch();
  const path = folder.fifo("pipe");
  const lines = readingAll(path);
  const first = lines.next();
  const writer = await fs.promises.open(path, "w");
  await writer.write("a\n");
  assertEquals((await first).value, "a");
  const rest = collect(lines);
  await turn();
  await writer.write("b\n");
  await writer.close();
  assertEquals(await rest, ["b"]);

  const nothing = read(path);
  await (await fs.promises.open(path, "w")).close();
  assertEquals(await nothing, "");
});

Deno.test("a missing file and a folder are named, with code and cause", async () => {
  using folder = scratch({ file: "" });
  const cases = [
    [folder.path("none"), "ENOENT", "no such file"],
    [folder.dir, "EISDIR", "it is a folder"],
    [folder.path("file/inner"), "ENOTDIR", "is a file"],
  ];
  for (const [path, code, reason] of cases) {
    const error = await assertRejects(() => readAll(path), Error, `"${path}"`);
    assertStringIncludes(error.message, reason);
    assertEquals([error.code, error.cause.code], [code, code]);
    assertEquals(await read(path, { silent: true }), "");
    assertEquals((await readAll(path, { silent: true, into: Set })).size, 0);
  }
  assertEquals(folder.openFiles(), 0);
});

Deno.test("a string that looks like a URL is a path, and the error says so", async () => {
  await assertRejects(() => read("data:,text"), Error, "new URL(");
});

Deno.test("a stream's failure is the cause, and never a short result", async () => {
  const cause = new Error("cable cut");
  const web = new ReadableStream({
    start: (controller) => controller.enqueue(bytes("a\n")),
    pull: (controller) => controller.error(cause),
  });
  const node = Readable.from((function* () {
    yield "a\n";
    throw cause;
  })());
  for (const stream of [web, node]) {
    const error = await assertRejects(() => read(stream), Error, "cable cut");
    assertStrictEquals(error.cause, cause);
  }
  const destroyed = new PassThrough();
  const reading = read(destroyed);
  destroyed.destroy();
  await assertRejects(() => reading, Error, "Cannot read the stream");
});

Deno.test("a Node stream that fails before its first read harms nothing", async () => {
  const stream = fs.createReadStream("no such file");
  const lines = readingAll(stream);
  await new Promise((go) => stream.on("close", go));
  await assertRejects(() => lines.next(), Error, '"no such file"');
});

Deno.test("a failed request is named without its query and password", async () => {
  await using server = await serve((request) => request.socket.destroy());
  const withPassword = server.url("/data.txt");
  Object.assign(withPassword, { username: "me", password: "secret" });
  for (const url of [server.url("/data.txt?token=secret"), withPassword]) {
    const name = server.url("/data.txt").href;
    const { message } = await assertRejects(() => read(url), Error, name);
    assert(!message.includes("secret"), message);
  }
});

Deno.test("a failing HTTP status is an error, and its body is let go", async () => {
  const closed = gate();
  await using server = await serve((_, response) => {
    response.on("close", closed.open).writeHead(503).write("sorry");
  });
  const url = server.url("/data.txt?token=secret");
  const error = await assertRejects(() => read(url), Error, "HTTP status 503");
  assertStringIncludes(error.message, server.url("/data.txt").href);
  assert(!error.message.includes("secret"));
  assertEquals(error.status, 503);
  await closed.promise;
  assertEquals(await readAll(url, { silent: true }), []);
  const notFound = new Response("gone", { status: 404 });
  await assertRejects(
    () => read(notFound),
    Error,
    "the response: HTTP status 404",
  );
});

Deno.test("a download that is cut short or refused is an error", async () => {
  let url;
  {
    await using server = await serve((_, response) => {
      response.writeHead(200, { "content-length": 100 });
      response.write("a\n", () => response.destroy());
    });
    url = server.url();
    await assertRejects(() => read(url), Error, url.href);
  }
  const error = await assertRejects(() => read(url), Error, url.href);
  assertInstanceOf(error.cause, Error);
});

Deno.test("redirects and content-encoding are followed, around a .gz file too", async () => {
  await using server = await serve(({ url }, response) => {
    if (url === "/old") return response.writeHead(302, { location: "/" }).end();
    const file = url === "/file.gz" ? gzipSync(TEXT) : TEXT;
    response.writeHead(200, { "content-encoding": "gzip" }).end(gzipSync(file));
  });
  assertEquals(await read(server.url("/old")), TEXT);
  assertEquals(await read(server.url("/file.gz")), TEXT);
});

Deno.test("a cloned response is let go without waiting for its twin", async () => {
  const response = new Response(streamOf([bytes("a\n")], { stall: true }));
  const twin = response.clone();
  for await (const line of readingAll(response)) {
    assertEquals(line, "a");
    break;
  }
  await twin.body.cancel();
});

Deno.test("what is no input is refused, even when silent", async () => {
  const locked = streamOf([]);
  locked.getReader();
  const used = new Response("a");
  await used.text();
  const inputs = [
    undefined,
    null,
    3,
    "",
    "a\0b",
    ["a"],
    new Uint16Array(1),
    Promise.resolve("a"),
    new URL("ftp://localhost/a"),
    new URL("file:///a%2Fb"),
    locked,
    used,
  ];
  for (const input of inputs) {
    const refusal = [IllegalArgumentError, "Cannot read: input must"];
    await assertRejects(() => read(input, { silent: true }), ...refusal);
    await assertRejects(() => readAll(input, { silent: true }), ...refusal);
    assertThrows(() => readingAll(input), ...refusal);
  }
  const objects = Readable.from([{}]);
  await assertRejects(() => read(objects, { silent: true }), Error, "bytes");
});

Deno.test("a bad option is refused, even when silent, and the input is closed", async () => {
  const cases = [
    [read, { encoding: "utf-9" }],
    [read, { encoding: 8 }],
    [read, { maxBytes: -1 }],
    [read, { silent: "yes" }],
    [readAll, { maxBytes: NaN }],
    [readAll, { maxLineLength: 1.5 }],
    [readAll, { parse: "number" }],
    [readAll, { into: Map }],
    [readAll, { into: null }],
    [async (...args) => await readingAll(...args), { encoding: "" }],
  ];
  for (const [call, bad] of cases) {
    const stream = streamOf([]);
    await assertRejects(
      () => call(stream, { silent: true, ...bad }),
      IllegalArgumentError,
      `${Object.keys(bad)} must`,
    );
    assertEquals([stream.seen.pulls, stream.seen.cancelled], [0, true]);
  }
  await assertRejects(() => read("a", "utf8"), IllegalArgumentError, "options");
});
