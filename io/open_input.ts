// The first stages of every read: an input's chunks, then gzip. A stage waits
// only through `waitFor`, so an interrupt unwinds them all.
import { badArgument } from "../_core/check.ts";
import { quietly } from "../_core/promise.ts";
import { currentScope } from "../_core/scope.ts";
import { failure, IoError } from "./_errors.ts";
import { gunzip } from "./_gunzip.ts";
import { type ByteSource, isBytes, toSource } from "./_source.ts";
import { Utf8Encoder } from "./_utf8_encoder.ts";
import { releasingAtInterrupt, waitFor } from "./_waiting.ts";
import { breathe } from "./breathe.ts";
import { encodingOf, joined } from "./decoder.ts";

// Bounds the work between two checks, and the memory that one step takes.
const MAX_CHUNK = 64 * 1024;
const GZIP = [0x1f, 0x8b];

/** A chunk is never empty or large, and may be overwritten by the next. */
export type Chunks = AsyncGenerator<Uint8Array, void, undefined>;

/** The bytes of an input, which whoever makes this must close. */
export class OpenInput {
  /** What messages call it: a quoted path, a URL, or such as "the stream". */
  readonly name: string;
  /** Whether the input gave strings, which are passed on as UTF-8. */
  wereText = false;
  readonly #source: ByteSource;

  /** Checks `input` and takes charge of it. Nothing is read yet. */
  constructor(input: unknown) {
    this.#source = toSource(input);
    this.name = this.#source.name;
  }

  /** Its name without quotes, for a place such as `feed.xml:3:14`. */
  get label(): string {
    return this.name.replace(/^"(.*)"$/s, "$1");
  }

  /** Releases it and ends a pending read. Never fails; may be repeated. */
  close(): void | Promise<void> {
    return this.#source.close();
  }

  /** As they are. */
  async *raw(): Chunks {
    const source = this.#source;
    const encoder = new Utf8Encoder("read", "input");
    try {
      for (let isFirst = true;; isFirst = false) {
        let chunk = await waitFor(() => source.read());
        if (chunk === undefined && isFirst && source.wasUsed) {
          const rule = "not be a stream that was used up";
          throw badArgument("read", "input", rule, this.label);
        }
        if (chunk === undefined) return encoder.end();
        if (typeof chunk === "string") {
          this.wereText = true;
          chunk = encoder.encode(chunk);
        }
        if (!isBytes(chunk)) {
          throw badArgument("read", "input", "give bytes or strings", chunk);
        }
        for (let start = 0; start < chunk.length; start += MAX_CHUNK) {
          if (start > 0) await breathe();
          yield chunk.subarray(start, start + MAX_CHUNK);
        }
      }
    } catch (error) {
      currentScope().check();
      throw failure("read", source.name, error);
    }
  }

  /** Unpacked if gzip. Refused past `maxBytes`, or if not left to `encoding`. */
  async *unpacked(maxBytes: number, encoding?: string): Chunks {
    const { name, decodes } = this.#source;
    if (
      encoding && decodes &&
      encodingOf(encoding) !== encodingOf(decodes.replace("utf16", "utf-16"))
    ) {
      const rule = `match the stream's readableEncoding, "${decodes}"`;
      throw badArgument("read", "encoding", rule, encoding);
    }
    const [head, raw] = await peek(this.raw(), [GZIP]);
    const isGzip = startsWith(head, GZIP);
    const checkSize = (size: number): void => {
      if (size <= maxBytes) return;
      const verb = isGzip ? "unpacks to" : "holds";
      throw new IoError(
        `Cannot read ${name}: it ${verb} more than maxBytes (${maxBytes} bytes)`,
      );
    };
    if (!isGzip) checkSize(this.#source.size ?? 0);
    let count = 0;
    try {
      for await (const chunk of isGzip ? gunzip(raw) : raw) {
        checkSize(count += chunk.length);
        yield chunk;
      }
    } catch (error) {
      throw failure("read", name, error);
    }
  }
}

/** Gives `work` the input, and closes that on every way out. */
export function withInput<T>(
  given: unknown,
  work: (input: OpenInput) => Promise<T>,
): Promise<T> {
  return quietly(async () => {
    const input = new OpenInput(given);
    try {
      return await releasingAtInterrupt(() => input.close(), () => work(input));
    } finally {
      await input.close();
    }
  });
}

export function startsWith(bytes: Uint8Array, mark: number[]): boolean {
  return mark.every((byte, index) => bytes[index] === byte);
}

/**
 * Gives enough of the first bytes to tell which of `marks` they start with, and
 * all the chunks again. It waits for no more: a short line typed at a terminal
 * must get through.
 */
export async function peek(
  chunks: Chunks,
  marks: number[][],
): Promise<[head: Uint8Array, all: AsyncIterable<Uint8Array>]> {
  let head: Uint8Array = new Uint8Array();
  const couldBecome = (mark: number[]): boolean =>
    head.length < mark.length && startsWith(head, mark.slice(0, head.length));
  while (marks.some(couldBecome)) {
    const step = await chunks.next();
    if (step.done) break;
    head = joined(head, step.value);
  }
  let isFirst = head.length > 0;
  const all: AsyncIterator<Uint8Array> = {
    next() {
      if (!isFirst) return chunks.next();
      isFirst = false;
      return Promise.resolve({ value: head });
    },
    return: () => chunks.return(),
  };
  return [head, { [Symbol.asyncIterator]: () => all }];
}
