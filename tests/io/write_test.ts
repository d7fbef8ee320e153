import * as fs from "node:fs";
import process from "node:process";
import { PassThrough, Writable } from "node:stream";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import {
  assert,
  assertEquals,
  assertRejects,
  assertStrictEquals,
} from "@std/assert";
import { BlockingQueue, IllegalArgumentError } from "@tinyts/utils";
import { read, readingAll, write, writeAll } from "@tinyts/utils/io";
import { startProgram } from "../_process.ts";
import { gate, turn } from "../_support.ts";
import { forever, scratch, serve, until, utf16le } from "./_support.ts";

async function written(call) {
  const { readable, writable } = new TransformStream();
  return (await Promise.all([read(readable), call(writable)]))[0];
}

Deno.test("every kind of output gets the same bytes, and is closed", async () => {
  using folder = scratch();
  const calls = [
    (output) => write(output, "é😀\r\nb", { newline: true }),
    (output) => writeAll(output, ["é😀\r", "b"]),
  ];
  const expected = "é😀\r\nb\n";
  for (const call of calls) {
    for (const to of [(path) => path, pathToFileURL, fs.createWriteStream]) {
      await call(to(folder.put("file", "some older and longer text")));
      assertEquals([folder.text("file"), folder.openFiles()], [expected, 0]);
    }
    assertEquals(await written(call), expected);
    const pipe = new PassThrough();
    assertEquals((await Promise.all([read(pipe), call(pipe)]))[0], expected);
    await using server = await serve((_, response) => call(response));
    assertEquals(await read(server.url()), expected);
  }
  assertEquals(folder.names(), ["file"]);
});

Deno.test("writeAll uses exactly the pre, sep and post that are given", async () => {
  const cases = [
    [{}, "1\n2\n3\n", ""],
    [{ sep: undefined }, "1\n2\n3\n", ""],
    [{ sep: "," }, "1,2,3", ""],
    [{ pre: "[", sep: ",", post: "]" }, "[1,2,3]", "[]"],
    [{ sep: "" }, "123", ""],
    [{ post: "." }, "123.", "."],
  ];
  async function* slowly() {
    for (const value of [1, 2, 3]) yield turn().then(() => value);
  }
  for (const [options, full, empty] of cases) {
    for (const values of [[1, 2, 3], slowly(), [1, Promise.resolve(2), 3n]]) {
      assertEquals(await written((to) => writeAll(to, values, options)), full);
    }
    assertEquals(await written((to) => writeAll(to, [], options)), empty);
  }
  const odd = [0, "", NaN, null, undefined, Symbol("s"), "%s"];
  assertEquals(
    await written((to) => writeAll(to, odd, { sep: "|" })),
    "0||NaN|null|undefined|Symbol(s)|%s",
  );
});

Deno.test("a pair of surrogates may be split, and half of one is refused", async () => {
  const long = "a" + "😀".repeat(600_000);
  assert(await written((to) => write(to, long)) === long);
  using folder = scratch({ file: "old" });
  for (const text of ["a\ud83d", "\ude00a"]) {
    await assertRejects(
      () => write(folder.path("file"), text),
      IllegalArgumentError,
      "text must hold no half of a surrogate pair",
    );
  }
  assertEquals([folder.names(), folder.text("file")], [["file"], "old"]);
});

Deno.test("append makes the file or adds to it, in place", async () => {
  using folder = scratch();
  const path = folder.path("log");
  await write(path, "", { append: true });
  const { ino } = fs.statSync(path);
  await write(path, "a", { append: true, newline: true });
  const many = Array.from({ length: 500_000 }, (_, i) => i);
  await writeAll(path, many, { append: true });
  assert(folder.text("log") === `a\n${many.join("\n")}\n`);
  assertEquals([fs.statSync(path).ino, folder.names()], [ino, ["log"]]);
  assertEquals(folder.openFiles(), 0);
});

Deno.test("writes that overlap lose no append, and mix no contents", async () => {
  using folder = scratch();
  const texts = Array.from("abcdefgh", (letter) => letter.repeat(70_000));
  await Promise.all(texts.flatMap((text) => [
    write(folder.path("log"), text, { append: true, newline: true }),
    write(folder.path("file"), text),
  ]));
  assert(folder.text("log").split("\n").sort().join("") === texts.join(""));
  assert(texts.includes(folder.text("file")));
});

Deno.test("UTF-8 is not appended to UTF-16 or to gzip", async () => {
  using folder = scratch();
  for (
    const [format, data] of [["UTF-16", utf16le("\ufeffa")], [
      "gzip",
      gzipSync("a"),
    ]]
  ) {
    const path = folder.put("file", data);
    await assertRejects(
      () => write(path, "b", { append: true }),
      Error,
      format,
    );
    assertEquals(await read(path), "a");
  }
});

Deno.test("mode and owner are kept, and a new file gets the usual mode", async () => {
  using folder = scratch({ usual: "", file: "old" });
  const path = folder.path("file");
  const rights = (path) => {
    const { mode, uid, gid } = fs.statSync(path);
    return { mode, uid, gid };
  };
  if (process.getuid() === 0) fs.chownSync(path, 1234, 5678);
  for (const mode of [0o600, 0o666, 0o2750]) {
    fs.chmodSync(path, mode);
    const before = rights(path);
    await write(path, "new");
    assertEquals(rights(path), before);
  }
  await write(folder.path("new"), "");
  assertEquals(rights(folder.path("new")), rights(folder.path("usual")));
});

Deno.test("symbolic links are kept: chained, dangling or in a linked folder", async () => {
  using folder = scratch({ "deep/file": "old", "deep/er/other": "" });
  const link = (target, name) => fs.symlinkSync(target, folder.path(name));
  link("deep/er", "short");
  link("../file", "deep/er/up");
  link(folder.path("short/up"), "chain");
  link("made", "dangling");
  link("loop", "loop");
  await write(folder.path("chain"), "new");
  await write(folder.path("dangling"), "first");
  assertEquals([folder.text("deep/file"), folder.text("made")], [
    "new",
    "first",
  ]);
  for (const name of ["chain", "deep/er/up", "dangling"]) {
    assert(fs.lstatSync(folder.path(name)).isSymbolicLink());
  }
  await assertRejects(() => write(folder.path("loop"), ""), Error, "links");
});

Deno.test("devices, pipes and open descriptors are written directly", async () => {
  using folder = scratch({ file: "old" });
  await write("/dev/null", "a");
  const full = await assertRejects(() => write("/dev/full", "a"));
  assertEquals(full.code, "ENOSPC");

  const pipe = folder.fifo("pipe");
  const text = Array.from({ length: 50_000 }, (_, i) => i).join();
  assert((await Promise.all([write(pipe, text), read(pipe)]))[1] === text);
  assert(fs.statSync(pipe).isFIFO());

  const fd = fs.openSync(folder.path("file"), "r+");
  await write(`/dev/fd/${fd}`, "new");
  assertEquals(fs.readFileSync(fd, "utf8"), "new");
  fs.closeSync(fd);
});

Deno.test("a path that cannot be written is named, with code and cause", async () => {
  using folder = scratch();
  const cases = [[folder.path("none/file"), "ENOENT"], [folder.dir, "EISDIR"]];
  for (const [path, code] of cases) {
    for (const append of [false, true]) {
      const error = await assertRejects(
        () => write(path, "a", { append }),
        Error,
        `Cannot write "${path}"`,
      );
      assertEquals([error.code, error.cause.code], [code, code]);
    }
  }
  assertEquals(folder.names(), []);
});

for (const append of [false, true]) {
  Deno.test(`a failure halfway leaves the old content, append: ${append}`, async () => {
    using folder = scratch({ file: "old" });
    const cause = new Error("no more");
    function* failing() {
      for (let i = 0; i < 3; i++) yield "x".repeat(1e6);
      throw cause;
    }
    async function* failingLater() {
      yield* failing();
    }
    for (const name of ["file", "new"]) {
      for (const values of [failing(), failingLater()]) {
        const call = () => writeAll(folder.path(name), values, { append });
        assertStrictEquals(await assertRejects(call), cause);
        assertEquals([folder.names(), folder.text("file")], [["file"], "old"]);
        assertEquals(folder.openFiles(), 0);
      }
    }
  });

  Deno.test(`a kill halfway leaves the old content, append: ${append}`, async () => {
    using folder = scratch({ file: "old" });
    const program = `
      import { sleep, writeAll } from "@tinyts/utils";
      import process from "node:process";
      async function* values() {
        for (let i = 0; i < 5; i++) yield "x".repeat(1e6);
        console.log("halfway");
        await sleep(Infinity);
      }
      await writeAll(process.argv.at(-1), values(), { append: ${append} });`;
    const args = [folder.path("file")];
    const { child, ended } = startProgram(program, { args });
    child.stdout.once("data", () => child.kill("SIGKILL"));
    assertEquals((await ended).stdout, "halfway\n");
    assertEquals(folder.text("file"), "old");
  });
}

Deno.test("a file may be rewritten or extended from its own lines", async () => {
  const line = "a".repeat(999);
  using folder = scratch({ file: `${line}\n`.repeat(3000) });
  const path = folder.path("file");
  await writeAll(path, readingAll(path, { parse: (line) => line + "b" }));
  await writeAll(path, readingAll(path), { append: true });
  assert(folder.text("file") === `${line}b\n`.repeat(6000));
});

Deno.test("writeAll waits for its output, and closes its source when that fails", async () => {
  const outputs = [
    (stalled) => new WritableStream({ write: () => stalled }),
    (stalled) => new Writable({ write: (_, __, done) => stalled.catch(done) }),
  ];
  for (const make of outputs) {
    const stalled = gate();
    let [taken, closed] = [0, false];
    const values = function* () {
      try {
        for (;; taken++) yield "x".repeat(999);
      } finally {
        closed = true;
      }
    };
    const writing = writeAll(make(stalled.promise), values());
    await until(() => taken >= 60);
    await turn();
    assert(taken < 100);
    const cause = new Error("disk on fire");
    stalled.fail(cause);
    const error = await assertRejects(() => writing, Error, "the stream");
    assertStrictEquals(error.cause, cause);
    assert(closed);
  }
});

Deno.test("what a slow source gave is not held back", async () => {
  const queue = new BlockingQueue();
  const pipe = new PassThrough();
  const writing = writeAll(pipe, queue);
  const lines = readingAll(pipe);
  for (const word of ["ping", "pong"]) {
    await queue.put(word);
    assertEquals((await lines.next()).value, word);
  }
  queue.close();
  await Promise.all([writing, lines.next()]);
});

Deno.test("a stream is aborted when the values fail, so its reader is not misled", async () => {
  function* failing() {
    yield "a";
    throw new RangeError();
  }
  const web = new TransformStream();
  const node = new PassThrough();
  for (const [from, to] of [[web.readable, web.writable], [node, node]]) {
    const reading = assertRejects(() => read(from));
    await assertRejects(() => writeAll(to, failing()), RangeError);
    await reading;
  }
});

Deno.test("a stream that fails to open or close, or has ended, is an error", async () => {
  using folder = scratch();
  const path = folder.path("none/file");
  const unopened = fs.createWriteStream(path);
  await assertRejects(() => write(unopened, "a"), Error, `"${path}": no such`);
  const outputs = [
    new WritableStream({ close: () => Promise.reject(new Error("late")) }),
    new Writable({
      write: (_, __, go) => go(),
      final: (go) => go(new Error()),
    }),
    new PassThrough().end(),
    new PassThrough().destroy(),
  ];
  for (const output of outputs) {
    await assertRejects(
      () => write(output, "a"),
      Error,
      "Cannot write the stream",
    );
  }
});

Deno.test("a client that leaves ends the write of its response", async () => {
  const outcome = gate();
  await using server = await serve((_, response) => {
    writeAll(response, forever("a")).catch(outcome.open);
  });
  for await (const _ of readingAll(server.url())) break;
  assert((await outcome.promise).message.startsWith("Cannot write the stream"));
});

Deno.test("a bad argument is refused, and the file is not touched", async () => {
  using folder = scratch({ file: "old" });
  const path = folder.path("file");
  const locked = new WritableStream();
  locked.getWriter();
  const cases = [
    ["output", () => write(undefined, "a")],
    ["output", () => write("", "a")],
    ["output", () => write(new URL("data:,a"), "a")],
    ["output", () => write(locked, "a")],
    ["output", () => writeAll(new ReadableStream(), [])],
    ["text", () => write(path, undefined)],
    ["options", () => write(path, "a", null)],
    ["newline", () => write(path, "a", { newline: "\r\n" })],
    ["append", () => write(path, "a", { append: 1 })],
    ["values", () => writeAll(path, 3)],
    ["options", () => writeAll(path, [], ",")],
    ["sep", () => writeAll(path, [], { sep: 0 })],
    ["append", () => writeAll(path, [], { append: "yes" })],
  ];
  for (const [name, call] of cases) {
    await assertRejects(call, IllegalArgumentError, `${name} must`);
  }
  assertEquals([folder.names(), folder.text("file")], [["file"], "old"]);
});

Deno.test("a bad argument closes the streams that were given", async () => {
  const [input, output] = [new PassThrough(), new PassThrough()];
  await assertRejects(
    () => writeAll("", readingAll(input)),
    IllegalArgumentError,
  );
  await assertRejects(() => writeAll(output, 3), IllegalArgumentError);
  assert(input.destroyed && output.destroyed);
});

Deno.test("a misspelt append is refused, and does not overwrite", async () => {
  using folder = scratch();
  const path = folder.put("log.txt", "old");
  const options = { apend: true };
  for (const writing of [write, writeAll]) {
    const attempt = () => writing(path, "new", options);
    await assertRejects(attempt, IllegalArgumentError, '"apend"');
  }
  assertEquals(await read(path), "old");
});
