import { checkBoolean, checkBound, checkOptions } from "../_core/check.ts";
import { BadText, unlessSilent } from "./_errors.ts";
import { extended, MAX_BYTES, textOf } from "./_text.ts";
import { checkEncoding } from "./decoder.ts";
import { type OpenInput, withInput } from "./open_input.ts";
import type { Input } from "./types.ts";

/**
 * Options of {@linkcode read}.
 *
 * @example
 * ```ts
 * import { read, type ReadOptions } from "@tinyts/utils/io";
 * import { assertEquals } from "@std/assert";
 *
 * const fromExcel: ReadOptions = { encoding: "windows-1252" };
 * assertEquals(await read(Uint8Array.of(0x35, 0x80), fromExcel), "5€");
 * ```
 */
export interface ReadOptions {
  /**
   * A label that `TextDecoder` knows, for an input with no byte-order mark.
   * UTF-8 by default.
   */
  encoding?: string;
  /** Whether a failure of the input gives an empty result. */
  silent?: boolean;
  /** The most bytes to accept, counted unpacked. 256 MiB by default. */
  maxBytes?: number;
}

/**
 * The whole text of `input`, with its line ends as they are. Gzip is unpacked,
 * and a byte-order mark is obeyed and dropped. Bytes that are not valid text
 * give an error that names the input and the line.
 *
 * An interrupt gives `InterruptedError`. However it ends, the input is closed,
 * unless it is standard input.
 *
 * @example
 * ```ts
 * import { read } from "@tinyts/utils/io";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await read(new Blob(["one\r\ntwo"])), "one\r\ntwo");
 * assertEquals(await read("no such file", { silent: true }), "");
 * ```
 */
export function read(input: Input, options: ReadOptions = {}): Promise<string> {
  return withInput(input, (opened) => {
    checkOptions("read", options, ["encoding", "silent", "maxBytes"]);
    const { encoding, silent = false, maxBytes = MAX_BYTES } = options;
    checkEncoding("read", encoding);
    checkBoolean("read", "silent", silent);
    checkBound("read", "maxBytes", maxBytes, 0);
    return unlessSilent(silent, "", whole(opened, encoding, maxBytes));
  });
}

async function whole(
  input: OpenInput,
  encoding: string | undefined,
  maxBytes: number,
): Promise<string> {
  let text = "";
  try {
    for await (const piece of textOf(input, encoding, maxBytes)) {
      text = extended(text, piece, input.name);
    }
    return text;
  } catch (error) {
    if (!(error instanceof BadText)) throw error;
    let line = 1;
    for (const lineEnd = /\r\n?|\n/g; lineEnd.test(text);) line++;
    throw error.at(input.name, line);
  }
}
