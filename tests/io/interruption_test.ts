import * as fs from "node:fs";
import { PassThrough, Writable } from "node:stream";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { assert, assertEquals, assertRejects } from "@std/assert";
import {
  checkInterrupted,
  currentThread,
  IllegalStateError,
  InterruptedError,
  newThread,
  TimeoutError,
  withTimeout,
} from "@tinyts/utils";
import * as io from "@tinyts/utils/io";
import { outputOf } from "../_process.ts";
import { gate, never, turn } from "../_support.ts";
import {
  bytes,
  collect,
  forever,
  interruptWhen,
  scratch,
  serve,
  streamOf,
  until,
} from "./_support.ts";

const { read, readAll, readingAll, write, writeAll } = io;
const readers = [
  (input) => read(input, { silent: true, maxBytes: Infinity }),
  (input) => readAll(input, { silent: true, maxBytes: Infinity }),
  (input) => collect(readingAll(input)),
];

function whenInterrupted(code) {
  return newThread(() => {
    currentThread().interrupt();
    return code();
  }).join();
}

function afterMs(ms) {
  const end = performance.now() + ms;
  return () => performance.now() > end;
}

Deno.test("an interrupt before the call is seen, and what was given is closed", async () => {
  using folder = scratch({ file: "old" });
  const file = folder.path("file");
  const calls = [
    ...readers.flatMap((call) => [() => call(file), () => call(bytes())]),
    () => write(file, ""),
    () => writeAll(file, [], { append: true }),
    () => io.listPaths(folder.dir, { silent: true }),
    () => io.readPaths(folder.dir, { silent: true }),
    () => io.findResource(pathToFileURL(file), "file"),
    () => io.findResourceAsStream(pathToFileURL(file), "file"),
  ];
  for (const call of calls) {
    await assertRejects(() => whenInterrupted(call), InterruptedError);
  }
  assertEquals([folder.names(), folder.text("file")], [["file"], "old"]);

  for (const call of readers) {
    const stream = streamOf([bytes("a")]);
    await assertRejects(() => whenInterrupted(() => call(stream)));
    assertEquals([stream.seen.pulls, stream.seen.cancelled], [0, true]);
  }
  const [output, values] = [new PassThrough(), streamOf(["a"])];
  await assertRejects(() => whenInterrupted(() => writeAll(output, values)));
  assertEquals([output.destroyed, values.seen.cancelled], [true, true]);
});

Deno.test("an interrupt ends a stalled stream, and closes it", async () => {
  for (const call of readers) {
    for (const data of [bytes("a\nb"), gzipSync("a\nb").subarray(0, 14)]) {
      const web = streamOf([data], { stall: true });
      await interruptWhen(() => web.seen.stalled, () => call(web));
      const node = new PassThrough();
      node.write(data);
      await interruptWhen(() => node.readableLength === 0, () => call(node));
      assert(web.seen.cancelled && node.destroyed);
    }
  }
});

Deno.test("an interrupt ends a stalled download, and its connection", async () => {
  let closed;
  await using server = await serve(({ url }, response) => {
    closed = gate();
    response.on("close", closed.open);
    if (url === "/body") response.write("a\nb");
  });
  const calls = [
    ...readers.map((call) => () => call(server.url("/head"))),
    ...readers.map((call) => () => call(server.url("/body"))),
    () => io.findResource(server.url(), "head"),
    async () => read(await io.findResourceAsStream(server.url(), "body")),
    async () => collect(await io.findResourceAsStream(server.url(), "body")),
  ];
  for (const call of calls) {
    closed = undefined;
    const settled = afterMs(20);
    await interruptWhen(() => closed && settled(), call);
    await closed.promise;
  }
});

Deno.test("an interrupt ends a wait on a named pipe, and closes it", async () => {
  using folder = scratch();
  const path = folder.fifo("pipe");
  const calls = [() => read(path), () => write(path, "x".repeat(1e6))];
  // First with nobody at the other end, then with somebody who does nothing.
  for (const call of calls) await interruptWhen(afterMs(20), call);
  assertEquals(folder.openFiles(), 0);
  const idle = fs.openSync(path, "r+");
  for (const call of calls) await interruptWhen(afterMs(20), call);
  fs.closeSync(idle);
  assertEquals(folder.openFiles(), 0);
});

Deno.test("an interrupt between two lines is seen, and the rest is not taken for the end", async () => {
  using folder = scratch({ file: "a\nb\nc\n" });
  const lines = readingAll(folder.path("file"));
  await lines.next();
  await assertRejects(
    () => whenInterrupted(() => lines.next()),
    InterruptedError,
  );
  assertEquals(folder.openFiles(), 0);
  await assertRejects(() => lines.next(), IllegalStateError, "an interrupt");
});

Deno.test("an interrupt of one reader is not the end of the input for another", async () => {
  const stream = streamOf([], { stall: true });
  const lines = readingAll(stream);
  const other = assertRejects(() => lines.next(), IllegalStateError);
  await interruptWhen(afterMs(5), () => lines.next());
  await other;
});

Deno.test("an interrupt in parse stops at that line, and is no error of parse", async () => {
  for (const check of [() => {}, checkInterrupted]) {
    for (const call of [readAll, (...args) => collect(readingAll(...args))]) {
      let last = 0;
      const parse = (_, n) => {
        if ((last = n) === 300) currentThread().interrupt();
        check();
      };
      const thread = newThread(() => call(bytes("a\n".repeat(900)), { parse }));
      await assertRejects(() => thread.join(), InterruptedError);
      assertEquals(last, 300);
    }
  }
});

Deno.test("disposal completes in an interrupted scope", async () => {
  using folder = scratch({ file: "a\n".repeat(1e6) });
  const lines = readingAll(folder.path("file"));
  await lines.next();
  await whenInterrupted(() => lines[Symbol.asyncDispose]());
  assertEquals(folder.openFiles(), 0);
});

Deno.test("work that is always ready lets the event loop turn", async () => {
  const drain = () => new WritableStream();
  const broken = () => new ReadableStream({ start: (c) => c.error("broken") });
  const repeat = (code) => async () => {
    while (true) await code();
  };
  const works = [
    ...readers.map((call) => () => call(streamOf(forever(bytes("\n"))))),
    ...readers.map((call) => () => call(streamOf(forever(bytes())))),
    ...readers.map((call) => repeat(() => call(bytes("a")))),
    repeat(() => read(broken(), { silent: true })),
    repeat(() => write(drain(), "")),
    () => writeAll(drain(), forever("a")),
    () => writeAll(drain(), forever(""), { sep: "" }),
    () => writeAll(drain(), streamOf(forever("a"))),
  ];
  for (const work of works) await interruptWhen(afterMs(5), work);
});

Deno.test("calls that fail at once in an interrupted scope let it turn too", async () => {
  const calls = [() => read(bytes()), () => write(new WritableStream(), "")];
  for (const call of calls) {
    let turned = false;
    await whenInterrupted(async () => {
      setTimeout(() => turned = true);
      while (!turned) await assertRejects(call, InterruptedError);
    });
  }
});

Deno.test("an interrupt ends a write to a stalled stream, and aborts it", async () => {
  const stalled = gate();
  let state;
  const web = new WritableStream({
    write: () => (state = "writing", stalled.promise),
    abort: () => void (state = "aborted"),
  });
  await interruptWhen(() => state, () => write(web, "a"));
  stalled.open();
  await until(() => state === "aborted");
  const node = new Writable({ write() {} });
  await interruptWhen(
    () => node.writableLength,
    () => writeAll(node, forever(1)),
  );
  assert(node.destroyed);
});

for (const append of [false, true]) {
  Deno.test(`a file is as it was when a time limit is reported, append: ${append}`, async () => {
    using folder = scratch({ file: "old" });
    async function* stalling() {
      for (let i = 0; i < 4; i++) yield "x".repeat(1e6);
      await never();
    }
    for (const name of ["file", "new"]) {
      const call = (values) => writeAll(folder.path(name), values, { append });
      for (const seconds of [0, 0.001, 0.003, 0.05]) {
        for (const values of [stalling(), forever("x")]) {
          const late = withTimeout(seconds, () => call(values));
          await assertRejects(() => late, TimeoutError);
          assertEquals([folder.names(), folder.text("file")], [
            ["file"],
            "old",
          ]);
        }
      }
    }
    await until(() => folder.openFiles() === 0);
    await turn();
    assertEquals([folder.names(), folder.text("file")], [["file"], "old"]);
  });

  Deno.test(`a write is done if and only if it says so, append: ${append}`, async () => {
    using folder = scratch();
    const text = "x".repeat(append ? 8e6 : 10);
    for (let turns = 0, done = false; !done; turns += 1 + (turns >> 2)) {
      const path = folder.put("file", "old");
      const thread = newThread(() => write(path, text, { append }));
      const outcome = thread.join().then(() => true, () => false);
      for (let i = 0; i < turns; i++) {
        await new Promise((go) => setImmediate(go));
      }
      thread.interrupt();
      done = await outcome;
      const size = done ? text.length + (append ? 3 : 0) : 3;
      assertEquals([folder.names(), fs.statSync(path).size], [["file"], size]);
    }
    await until(() => folder.openFiles() === 0);
  });
}

Deno.test("interrupted calls that nobody awaits harm nothing, and let the process end", async () => {
  using folder = scratch();
  const program = `
    import * as lib from "@tinyts/utils";
    import process from "node:process";
    const [pipe, other] = process.argv.slice(-2);
    await lib.withTimeout(0.05, () => {
      lib.read(pipe);
      lib.readAll(new ReadableStream());
      lib.readingAll(new ReadableStream()).next();
      lib.write(other, "a");
      lib.writeAll(new WritableStream(), new ReadableStream());
      return new Promise(() => {});
    }).catch((error) => console.log(error.name));`;
  const args = [folder.fifo("pipe"), folder.fifo("other")];
  assertEquals(await outputOf(program, { args }), "TimeoutError");
});
