import { checkOptions } from "../_core/check.ts";
import { LINE_OPTIONS, Lines } from "./_lines.ts";
import { iterateInput } from "./input_iterator.ts";
import type { Input } from "./types.ts";

/**
 * Options of {@linkcode readingAll}.
 *
 * @example
 * ```ts
 * import { readingAll, type ReadingAllOptions } from "@tinyts/utils/io";
 * import { assertEquals } from "@std/assert";
 *
 * const numbered: ReadingAllOptions = { parse: (line, n) => `${n}: ${line}` };
 * const input = new Blob(["a\nb\n"]);
 * const lines: string[] = [];
 * for await (const line of readingAll(input, numbered)) lines.push(line);
 * assertEquals(lines, ["1: a", "2: b"]);
 * ```
 */
export interface ReadingAllOptions<T = string> {
  /**
   * Sees every line, blank ones too, with its number from 1. Gives its value, or
   * `undefined` to skip it.
   */
  parse?: (line: string, lineNumber: number) => T | undefined;
  /**
   * A label that `TextDecoder` knows, for an input with no byte-order mark.
   * UTF-8 by default.
   */
  encoding?: string;
  /** The greatest `length` of a line to accept. 64 Mi by default. */
  maxLineLength?: number;
}

/**
 * What {@linkcode readAll} gives, one at a time and in constant memory. The input
 * is opened on first use. It is closed at its end, at a failure, on leaving a
 * `for await` loop and on disposal, unless it is standard input.
 *
 * An interrupt gives `InterruptedError` and closes the input too. To read on
 * after that is an `IllegalStateError`.
 *
 * @example
 * ```ts
 * import { readingAll } from "@tinyts/utils/io";
 * import { assertEquals } from "@std/assert";
 *
 * let sum = 0;
 * for await (const n of readingAll(new Blob(["1\n2\n3\n"]), { parse: Number })) {
 *   sum += n;
 * }
 * assertEquals(sum, 6);
 * ```
 */
export function readingAll<T = string>(
  input: Input,
  options: ReadingAllOptions<T> = {},
): AsyncGenerator<T, undefined, undefined> & AsyncDisposable {
  return iterateInput(input, (opened) => {
    checkOptions("read", options, LINE_OPTIONS);
    return new Lines(opened, options, Infinity);
  });
}
