import type { Readable } from "node:stream";
import { badArgument } from "../_core/check.ts";
import { ignore } from "../_core/promise.ts";
import { deno } from "../_core/runtime.ts";
import { bodyOf, download } from "./_download.ts";
import { statusError } from "./_errors.ts";
import { FileSource } from "./_file_source.ts";
import { isHttp, nameOf, quoted, streamName, toPath } from "./_location.ts";
import { NodeSource } from "./_node_source.ts";

type Chunks = AsyncIterableIterator<Uint8Array>;

/** An input of any kind. It opens at the first `read`. */
export interface ByteSource {
  /** What messages call it. */
  readonly name: string;
  /** Its length in bytes, if that is known after the first `read`. */
  readonly size?: number;
  /** Whether someone had read from it before our first `read`. */
  readonly wasUsed?: boolean;
  /** Node's name for the encoding in which it decodes its own bytes. */
  readonly decodes?: string | null;
  /**
   * The next chunk, or `undefined` at the end. A user's stream may give
   * anything, and any source may overwrite a chunk at the next call. The caller
   * deals with interrupts, and makes one call at a time.
   */
  read(): unknown;
  /** Releases it and ends a pending `read`. Never fails; may be repeated. */
  close(): void | Promise<void>;
}

/** Tells a `Uint8Array` from any realm, such as a test runner's sandbox. */
export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) &&
    (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array";
}

/** Checks an input and takes charge of it. Nothing is opened or read yet. */
export function toSource(input: unknown): ByteSource {
  const refuse = (rule: string, value = input) =>
    badArgument("read", "input", rule, value);

  if (input instanceof URL && input.protocol !== "file:") {
    if (isHttp(input) || input.protocol === "data:") return urlSource(input);
    throw refuse("be a file:, http:, https: or data: URL", nameOf(input));
  }
  if (typeof input === "string" || input instanceof URL) {
    const path = toPath("read", "input", input);
    // That path cannot be opened when it stands for a socket.
    if (path === "/dev/stdin") return toSource(process.stdin);
    return new FileSource(path);
  }
  if (isBytes(input)) return memorySource(input);
  if (input instanceof ReadableStream) {
    if (input.locked) throw refuse("not be locked by another reader");
    // A pending read of `Deno.stdin` cannot be ended, and holds the process.
    if (input === deno()?.stdin.readable) return toSource(process.stdin);
    return { ...webSource(input, streamName(input)), wasUsed: isUsed(input) };
  }
  const stream = input as Readable;
  if (typeof stream?.read === "function" && typeof stream.pipe === "function") {
    return new NodeSource(stream);
  }
  if (input instanceof Blob) {
    const { name, size } = input as File;
    const source = webSource(input.stream(), name ? quoted(name) : "the blob");
    return { ...source, size };
  }
  if (input instanceof Response) {
    if (input.bodyUsed || input.body?.locked) {
      throw refuse("be a response whose body is unread");
    }
    return responseSource(input);
  }
  throw refuse("be a path, URL, Response, Blob, Uint8Array or readable stream");
}

// No other call tells this on every runtime.
function isUsed(stream: ReadableStream): boolean {
  try {
    return !new Response(stream);
  } catch {
    return true;
  }
}

function memorySource(bytes: Uint8Array): ByteSource {
  const chunks = [bytes];
  return {
    name: "the bytes",
    size: bytes.length,
    read: () => chunks.pop(),
    close: () => void chunks.pop(),
  };
}

function webSource(
  stream: ReadableStream<Uint8Array>,
  name: string,
  through = (chunks: Chunks): AsyncIterator<Uint8Array> => chunks,
): ByteSource {
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  const next = () => (reader ??= stream.getReader()).read();
  const chunks = through({
    next,
    [Symbol.asyncIterator]() {
      return this;
    },
  } as Chunks);
  return {
    name,
    read: async () => (await chunks.next()).value,
    close() {
      // Not awaited: the body of a cloned response ends only with its twin.
      (reader ?? stream).cancel().catch(ignore);
      reader?.releaseLock();
    },
  };
}

function responseSource(
  response: Response,
  name: string = response.url ? nameOf(new URL(response.url)) : "the response",
): ByteSource {
  const body = response.body &&
    webSource(response.body, name, (chunks) => bodyOf(response, chunks));
  return {
    name,
    read() {
      if (!response.ok) throw statusError("read", name, response);
      return body?.read();
    },
    close: () => body?.close(),
  };
}

function urlSource(url: URL): ByteSource {
  const name = nameOf(url);
  const controller = new AbortController();
  let body: ByteSource | undefined;
  return {
    name,
    async read() {
      body ??= responseSource(await download(url, controller.signal), name);
      return body.read();
    },
    close() {
      body?.close();
      controller.abort();
    },
  };
}
