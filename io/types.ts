/**
 * A Node readable stream, such as `process.stdin`, as far as it is used here.
 *
 * @example
 * ```ts
 * import { type NodeReadable, read } from "@tinyts/utils/io";
 * import { assertEquals } from "@std/assert";
 * import { Readable } from "node:stream";
 *
 * const stream: NodeReadable = Readable.from(["a", "b"]);
 * assertEquals(await read(stream), "ab");
 * ```
 */
export interface NodeReadable {
  /** Takes what is buffered. */
  read(): unknown;
  /** Stops the flow of data. */
  pause(): unknown;
  /** Starts the flow of data. */
  resume(): unknown;
}

/**
 * A Node writable stream, such as `process.stdout`, as far as it is used here.
 *
 * @example
 * ```ts
 * import { type NodeWritable, read, write } from "@tinyts/utils/io";
 * import { assertEquals } from "@std/assert";
 * import { PassThrough } from "node:stream";
 *
 * const pipe = new PassThrough();
 * await write(pipe satisfies NodeWritable, "hello");
 * assertEquals(await read(pipe), "hello");
 * ```
 */
export interface NodeWritable {
  /** Sends a chunk. */
  write(chunk: Uint8Array): unknown;
  /** Sends the end. */
  end(): unknown;
}

/**
 * What text is read from. A string is always a path. A URL is a `file:`,
 * `http:`, `https:` or `data:` one.
 *
 * @example
 * ```ts
 * import { type Input, read } from "@tinyts/utils/io";
 * import { assertEquals } from "@std/assert";
 *
 * const inputs: Input[] = [new URL("data:,hi"), new Blob(["hi"])];
 * for (const input of inputs) assertEquals(await read(input), "hi");
 * ```
 */
export type Input =
  | string
  | URL
  | Response
  | Blob
  | Uint8Array
  | ReadableStream<Uint8Array>
  | ReadableStream<string>
  | NodeReadable;

/**
 * What text is written to: a path, a `file:` URL or a stream of bytes.
 *
 * @example
 * ```ts
 * import { type Output, read, write } from "@tinyts/utils/io";
 * import { assertEquals } from "@std/assert";
 *
 * const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
 * const output: Output = writable;
 * const [text] = await Promise.all([read(readable), write(output, "hi")]);
 * assertEquals(text, "hi");
 * ```
 */
export type Output =
  | string
  | URL
  | WritableStream<Uint8Array<ArrayBuffer>>
  | NodeWritable;
