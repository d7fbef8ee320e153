import { Buffer } from "node:buffer";
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { assertInstanceOf, assertRejects } from "@std/assert";
import { InterruptedError, newThread } from "@tinyts/utils";

/** A folder that is removed on disposal. `files` maps paths to contents. */
export function scratch(files = {}) {
  const dir = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "tinyts-io-")));
  const path = (name) => join(dir, name);
  const put = (name, content) => {
    fs.mkdirSync(dirname(path(name)), { recursive: true });
    fs.writeFileSync(path(name), content);
    return path(name);
  };
  for (const [name, content] of Object.entries(files)) put(name, content);
  return {
    dir,
    path,
    put,
    text: (name) => fs.readFileSync(path(name), "utf8"),
    names: () => fs.readdirSync(dir).sort(),
    fifo(name) {
      execFileSync("mkfifo", [path(name)]);
      return path(name);
    },
    /** How many descriptors of this process are open on files in it. */
    openFiles: () =>
      fs.readdirSync("/proc/self/fd").filter((fd) => {
        try {
          return fs.readlinkSync(`/proc/self/fd/${fd}`).startsWith(dir);
        } catch {
          return false;
        }
      }).length,
    [Symbol.dispose]: () => fs.rmSync(dir, { recursive: true }),
  };
}

/** An HTTP server on loopback, until disposed. */
export async function serve(handler) {
  const server = createServer(handler);
  await new Promise((go) => server.listen(0, "127.0.0.1", go));
  const origin = `http://127.0.0.1:${server.address().port}`;
  return {
    url: (path = "/") => new URL(path, origin),
    [Symbol.asyncDispose]: () =>
      new Promise((go) => {
        server.close(go);
        server.closeAllConnections();
      }),
  };
}

/** Strings count as UTF-8, and numbers as single bytes. */
export function bytes(...parts) {
  const buffers = parts.map((p) =>
    Buffer.from(typeof p === "number" ? [p] : p)
  );
  return new Uint8Array(Buffer.concat(buffers));
}

export const utf16le = (text) => bytes(Buffer.from(text, "utf16le"));
export const utf16be = (text) => bytes(Buffer.from(text, "utf16le").swap16());

/**
 * A web stream that gives `chunks` on demand, then ends, or stalls if `stall`.
 * Its `seen` counts the pulls and notes a cancel.
 */
export function streamOf(chunks, { stall = false } = {}) {
  const rest = chunks[Symbol.iterator]();
  const seen = { pulls: 0, cancelled: false, stalled: false };
  const stream = new ReadableStream({
    pull(controller) {
      seen.pulls++;
      const { done, value } = rest.next();
      if (!done) controller.enqueue(value);
      else if (stall) seen.stalled = true;
      else controller.close();
    },
    cancel: () => void (seen.cancelled = true),
  }, { highWaterMark: 0 });
  return Object.assign(stream, { seen });
}

export function* forever(value) {
  while (true) yield value;
}

/** `data` whole, cut in two at every place, and in single bytes. */
export function* everyChunking(data) {
  for (let cut = 0; cut < data.length; cut++) {
    yield streamOf([data.subarray(0, cut), data.subarray(cut)]);
  }
  yield streamOf(Array.from(data, (byte) => Uint8Array.of(byte)));
}

export async function collect(iterable) {
  const all = [];
  for await (const value of iterable) all.push(value);
  return all;
}

export async function until(condition) {
  const end = Date.now() + 30_000;
  while (!condition()) {
    if (Date.now() > end) throw new Error(`Never true: ${condition}`);
    await new Promise((go) => setTimeout(go, 1));
  }
}

/** Interrupts `code` once `condition` holds, and expects it to say so. */
export async function interruptWhen(condition, code) {
  const thread = newThread(code);
  const joined = assertRejects(() => thread.join());
  await until(condition);
  thread.interrupt();
  assertInstanceOf(await joined, InterruptedError);
}
