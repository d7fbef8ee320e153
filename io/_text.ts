import { BadText, IoError } from "./_errors.ts";
import { Unmarked } from "./_unmarked.ts";
import { newDecoder } from "./decoder.ts";
import { type OpenInput, peek, startsWith } from "./open_input.ts";

export const MAX_BYTES = 268_435_456;

/** What first bytes say: an `encoding` to read, or a `format` to refuse. */
const MARKS: { bytes: number[]; encoding?: string; format?: string }[] = [
  { bytes: [0xff, 0xfe, 0, 0], format: "UTF-32" },
  { bytes: [0, 0, 0xfe, 0xff], format: "UTF-32" },
  { bytes: [0xef, 0xbb, 0xbf], encoding: "utf-8" },
  { bytes: [0xff, 0xfe], encoding: "utf-16le" },
  { bytes: [0xfe, 0xff], encoding: "utf-16be" },
  {
    bytes: [0x50, 0x4b, 3, 4],
    format: "a ZIP archive (as .xlsx and .docx are)",
  },
];

const NOT_UTF8 = "is not valid UTF-8; give its encoding, such as " +
  '{ encoding: "windows-1252" }';

/**
 * The text of an input, in pieces that are not empty. At a fault it gives all
 * the text before it, then throws `BadText`.
 */
export async function* textOf(
  input: OpenInput,
  given: string | undefined,
  maxBytes: number,
): AsyncGenerator<string, void, undefined> {
  const unpacked = input.unpacked(maxBytes, given);
  try {
    const [head, chunks] = await peek(unpacked, MARKS.map((m) => m.bytes));
    const mark = MARKS.find((mark) => startsWith(head, mark.bytes));
    if (mark?.format) {
      throw new IoError(
        `Cannot read ${input.name}: it is ${mark.format}; save it as UTF-8 text`,
      );
    }
    const known = mark?.encoding ?? (input.wereText ? "utf-8" : given);
    const { encoding } = new TextDecoder(known);
    const decode = newDecoder(encoding);
    const unmarked = encoding === "utf-8" && given === undefined
      ? new Unmarked(mark !== undefined)
      : undefined;

    const decoded = function* (chunk?: Uint8Array): Generator<string> {
      const { text, error } = decode(chunk);
      const [place, sign] = unmarked?.find(text, chunk?.length ?? 0) ?? [];
      if (text !== "" && place !== 0) yield text.slice(0, place);
      if (sign) throw new BadText(sign);
      if (error === undefined) return;
      const fault = known === undefined ? NOT_UTF8 : notValid(encoding, !!mark);
      throw new BadText(fault, { cause: error });
    };

    let skip = mark?.bytes.length ?? 0;
    for await (const chunk of chunks) {
      for (const text of decoded(chunk.subarray(skip))) yield text;
      skip = 0;
    }
    yield* decoded();
    if (unmarked?.faultAtEnd) throw new BadText(unmarked.faultAtEnd);
  } finally {
    await unpacked.return();
  }
}

/** `start + rest`, for a text or a line of the input `name`. */
export function extended(start: string, rest: string, name: string): string {
  try {
    return start + rest;
  } catch (cause) {
    const fault = "it has more text in one piece than a string can hold";
    throw new IoError(`Cannot read ${name}: ${fault}`, { cause });
  }
}

function notValid(encoding: string, isMarked: boolean): string {
  return `is not valid ${encoding.toUpperCase()}` +
    (isMarked
      ? ", the encoding that the byte-order mark states"
      : "; give another encoding");
}
