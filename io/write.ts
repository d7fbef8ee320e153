import { checkBoolean, checkOnlyOptions, checkString } from "../_core/check.ts";
import { quietly } from "../_core/promise.ts";
import { writeTo } from "./_output.ts";
import type { Output } from "./types.ts";

// Bounds the work between two checks, and the memory beyond the text itself.
const PIECE = 1_048_576;

/**
 * Options of {@linkcode write}.
 *
 * @example
 * ```ts
 * import { read, write, type WriteOptions } from "@tinyts/utils/io";
 * import { assertEquals } from "@std/assert";
 *
 * const log = await Deno.makeTempFile();
 * const asEntry: WriteOptions = { newline: true, append: true };
 * await write(log, "started", asEntry);
 * await write(log, "stopped", asEntry);
 * assertEquals(await read(log), "started\nstopped\n");
 * await Deno.remove(log);
 * ```
 */
export interface WriteOptions {
  /** Whether to add `\n` after the text. */
  newline?: boolean;
  /** Whether to keep what the file holds, and write after it. */
  append?: boolean;
}

/**
 * Writes `text` as UTF-8. A file is written all or nothing: after a failure or an
 * interrupt its old content is whole. Its mode and the symbolic links to it are
 * kept. Writes to one file take effect in the order of the calls. A device or a
 * pipe is written directly.
 *
 * A stream is closed, or aborted after a failure or an interrupt, unless it is
 * standard output or standard error.
 *
 * @example
 * ```ts
 * import { read, write } from "@tinyts/utils/io";
 * import { assertEquals } from "@std/assert";
 *
 * const path = await Deno.makeTempFile();
 * await write(path, "héllo");
 * assertEquals(await read(path), "héllo");
 * await Deno.remove(path);
 * ```
 */
export function write(
  output: Output,
  text: string,
  options: WriteOptions = {},
): Promise<void> {
  return quietly(() => {
    const { newline = false, append = false } = options ?? {};
    return writeTo(output, {
      append,
      isWhole: true,
      check() {
        checkString("write", "text", text);
        checkOnlyOptions("write", options, ["newline", "append"]);
        checkBoolean("write", "newline", newline);
        checkBoolean("write", "append", append);
      },
      async produce(send) {
        const whole = newline ? text + "\n" : text;
        for (let start = 0; start < whole.length; start += PIECE) {
          await send(whole.slice(start, start + PIECE));
        }
      },
    });
  });
}
