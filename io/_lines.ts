import { checkBound, checkFunction, messageOf } from "../_core/check.ts";
import { isInterruption } from "../_core/promise.ts";
import { BadText } from "./_errors.ts";
import { extended, textOf } from "./_text.ts";
import { checkEncoding } from "./decoder.ts";
import type { OpenInput } from "./open_input.ts";

export const LINE_OPTIONS = ["parse", "encoding", "maxLineLength"];
const MAX_LINE_LENGTH = 67_108_864;

// V8 makes a slice a view, so a line that is kept keeps the string it was cut from.
// Lines are therefore cut from small copies. A copy of each takes twice the time.
function splitLines(text: string): string[] {
  if (text.includes("\r")) text = text.replace(/\r\n?/g, "\n");
  // A guess at the number of lines spares most of the growing.
  const lines = new Array<string>(text.length >> 5);
  let count = 0;
  // `copy` stands for the text from `from` to `to`. Its space forces the copying.
  let [copy, from, to] = ["", 0, -1];
  for (let start = 0, end; start <= text.length; start = end + 1) {
    end = text.indexOf("\n", start);
    if (end < 0) end = text.length;
    if (end > to) {
      from = start - 1;
      to = Math.max(end, start + 1024);
      copy = " " + text.slice(start, to);
    }
    lines[count++] = copy.slice(start - from, end - from);
  }
  lines.length = count;
  return lines;
}

function unlessBlank(line: string): string | undefined {
  const first = line.charCodeAt(0);
  return (first > 0x20 && first < 0x7f) || line.trim() !== ""
    ? line
    : undefined;
}

interface LineOptions<T> {
  parse?: (line: string, lineNumber: number) => T | undefined;
  encoding?: string;
  maxLineLength?: number;
}

/** The last stages of a read: lines, a batch at a time, and their values. */
export class Lines<T> {
  /** At a fault these give all the lines before it, then throw. */
  readonly batches: AsyncGenerator<string[], void, undefined>;
  readonly #name: string;
  readonly #parse: (line: string, lineNumber: number) => T | undefined;
  #lineNumber = 0;

  /** Checks `options`, and reads nothing yet. */
  constructor(
    input: OpenInput,
    options: LineOptions<T>,
    maxBytes: number,
  ) {
    const {
      parse = unlessBlank as (line: string) => T | undefined,
      encoding,
      maxLineLength = MAX_LINE_LENGTH,
    } = options;
    checkFunction("read", "parse", parse);
    checkEncoding("read", encoding);
    checkBound("read", "maxLineLength", maxLineLength, 0);
    this.#name = input.name;
    this.#parse = parse;
    const texts = textOf(input, encoding, maxBytes);
    this.batches = batchesOf(texts, input.name, maxLineLength);
  }

  /** The value of a line. Call it once for each line, in order. */
  take(line: string): T | undefined {
    const parse = this.#parse;
    try {
      return parse(line, ++this.#lineNumber);
    } catch (cause) {
      if (isInterruption(cause)) throw cause;
      const place = `line ${this.#lineNumber} of ${this.#name}`;
      throw new Error(`Cannot parse ${place}: ${messageOf(cause)}`, { cause });
    }
  }
}

async function* batchesOf(
  texts: AsyncIterable<string>,
  name: string,
  maxLength: number,
): AsyncGenerator<string[], void, undefined> {
  // The line that has not ended. It is never searched again, so a long one takes
  // linear time.
  let open = "";
  let count = 0;
  let afterCr = false;
  try {
    for await (const text of texts) {
      const lines = splitLines(
        afterCr && text[0] === "\n" ? text.slice(1) : text,
      );
      afterCr = text.endsWith("\r");
      lines[0] = extended(open, lines[0]!, name);
      const tooLong = open.length + text.length > maxLength
        ? lines.findIndex((line) => line.length > maxLength)
        : -1;
      if (tooLong >= 0) lines.length = tooLong;
      else open = lines.pop()!;
      count += lines.length;
      if (lines.length > 0) yield lines;
      if (tooLong >= 0) {
        throw new BadText(
          `is longer than maxLineLength (${maxLength} characters)`,
        );
      }
    }
  } catch (error) {
    throw error instanceof BadText ? error.at(name, count + 1) : error;
  }
  if (open !== "") yield [open];
}
