import type { Readable } from "node:stream";
import { badArgument } from "../_core/check.ts";
import { quietly } from "../_core/promise.ts";
import { type ByteSource, memorySource } from "./_byte_source.ts";
import { FileSource } from "./_file_source.ts";
import { isHttp, nameOf, quoted, toPath } from "./_location.ts";
import { NodeSource } from "./_node_source.ts";
import { isDenoStdin, isStandardInput } from "./_standard_streams.ts";
import { releasingAtInterrupt } from "./_waiting.ts";
import { responseSource, urlSource, webSource } from "./_web_source.ts";

/** What messages call the streams that this library made. */
export const streamNames: WeakMap<object, string> = new WeakMap();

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
    if (isDenoStdin(input)) return toSource(process.stdin);
    return webSource(input, streamName(input));
  }
  if (isNodeReadable(input)) return new NodeSource(input, streamName(input));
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

/** Gives `work` the source of `input`, and closes that on every way out. */
export function withSource<T>(
  input: unknown,
  work: (source: ByteSource) => Promise<T>,
): Promise<T> {
  return quietly(async () => {
    const source = toSource(input);
    try {
      return await releasingAtInterrupt(
        () => source.close(),
        () => work(source),
      );
    } finally {
      await source.close();
    }
  });
}

function isNodeReadable(value: unknown): value is Readable {
  const stream = value as Partial<Readable> | undefined;
  return typeof stream?.read === "function" &&
    typeof stream.pipe === "function";
}

function streamName(stream: object): string {
  if (isStandardInput(stream)) return "standard input";
  const { path } = stream as { path?: unknown };
  if (typeof path === "string") return quoted(path);
  return streamNames.get(stream) ?? "the stream";
}
