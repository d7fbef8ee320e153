// Streams that the program has done something with already.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { PassThrough } from "node:stream";
import { assertEquals, assertRejects } from "@std/assert";
import { IllegalArgumentError, withTimeout } from "@tinyts/utils";
import { read, readingAll } from "@tinyts/utils/io";
import { turn } from "../_support.ts";
import { bytes, collect, streamOf } from "./_support.ts";

const USED = [IllegalArgumentError, "a stream that was used"];

Deno.test("a stream that was read to its end is refused, even when silent", async () => {
  for (const use of [read, collect]) {
    for (const stream of [streamOf([bytes("a")]), new PassThrough().end("a")]) {
      await use(stream);
      await assertRejects(() => read(stream, { silent: true }), ...USED);
    }
  }
});

Deno.test("the rest of a stream is read, unless it is flowing away", async () => {
  const web = streamOf([bytes("a"), bytes("b")]);
  const reader = web.getReader();
  await reader.read();
  reader.releaseLock();
  const node = new PassThrough().end("ab");
  node.read(1);
  assertEquals([await read(web), await read(node)], ["b", "b"]);

  const flowing = new PassThrough().resume();
  flowing.write("lost");
  await turn();
  await assertRejects(() => read(flowing.end("rest")), ...USED);
});

Deno.test("the output of a child that has exited is not taken for empty", async () => {
  const child = spawn("echo", ["a"]);
  const lines = readingAll(child.stdout);
  await once(child, "exit");
  await turn();
  assertEquals(await collect(lines), ["a"]);

  const [late, mute] = [spawn("echo", ["a"]), spawn("true")];
  await Promise.all([once(late, "close"), once(mute, "close")]);
  await assertRejects(() => read(late.stdout), ...USED);
  assertEquals(await read(mute.stdout), "");
});

Deno.test("a Node stream with a readable listener is read", async () => {
  for (const listener of [() => {}, (stream) => stream.read()]) {
    const stream = new PassThrough();
    stream.on("readable", () => listener(stream)).write("a");
    const reading = withTimeout(30, () => read(stream));
    await turn();
    stream.write("b");
    await turn();
    stream.end("c");
    assertEquals(await reading, "abc");
  }
});

Deno.test("a Node stream that decodes in another encoding is refused", async () => {
  const decoding = (encoding) =>
    new PassThrough({ encoding }).end("é", encoding);
  await assertRejects(
    () => read(decoding("utf8"), { encoding: "windows-1252", silent: true }),
    IllegalArgumentError,
    `encoding must match the stream's readableEncoding, "utf8"`,
  );
  const same = { utf8: "UTF-8", utf16le: "utf-16le", latin1: "latin1" };
  for (const [own, encoding] of Object.entries(same)) {
    assertEquals(await read(decoding(own), { encoding }), "é");
    assertEquals(await read(decoding(own)), "é");
  }
});
