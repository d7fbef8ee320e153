import {
  checkBoolean,
  checkOnlyOptions,
  checkString,
  isPromiseLike,
} from "../_core/check.ts";
import { ignore, quietly } from "../_core/promise.ts";
import { checkSource, isSource, Source } from "../_core/source.ts";
import { afterTurn } from "../_core/turn.ts";
import { type Send, writeTo } from "./_output.ts";
import { waitFor } from "./_waiting.ts";
import { breathe, mustBreathe } from "./breathe.ts";
import type { Output } from "./types.ts";

// How many characters are gathered before they are sent.
const BATCH = 65_536;

/**
 * Options of {@linkcode writeAll}. If any of `pre`, `sep` and `post` is given, the
 * others are empty, and no line end is added.
 *
 * @example
 * ```ts
 * import { read, writeAll, type WriteAllOptions } from "@tinyts/utils/io";
 * import { assertEquals } from "@std/assert";
 *
 * const path = await Deno.makeTempFile();
 * const asList: WriteAllOptions = { pre: "[", sep: ",", post: "]" };
 * await writeAll(path, [1, 2, 3], asList);
 * assertEquals(await read(path), "[1,2,3]");
 * await Deno.remove(path);
 * ```
 */
export interface WriteAllOptions {
  /** What comes first, also when there are no values. */
  pre?: string;
  /** What comes between two values. */
  sep?: string;
  /** What comes last, also when there are no values. */
  post?: string;
  /** Whether to keep what the file holds, and write after it. */
  append?: boolean;
}

/**
 * Writes each of `values` as `String` shows it, by default on a line of its own.
 * It takes them no faster than the output does, in constant memory, and closes
 * their source however the writing ends. The output is treated as by
 * {@linkcode write}, as if that were called when the source ends. So a file may be
 * rewritten from its own lines.
 *
 * @example
 * ```ts
 * import { read, readingAll, writeAll } from "@tinyts/utils/io";
 * import { assertEquals } from "@std/assert";
 *
 * const path = await Deno.makeTempFile();
 * await writeAll(path, [1, 2, 3]);
 * await writeAll(path, readingAll(path, { parse: (line) => 2 * +line }));
 * assertEquals(await read(path), "2\n4\n6\n");
 * await Deno.remove(path);
 * ```
 */
export function writeAll(
  output: Output,
  values: Iterable<unknown> | AsyncIterable<unknown>,
  options: WriteAllOptions = {},
): Promise<void> {
  return quietly(async () => {
    const { pre, sep, post, append = false } = options ?? {};
    const asLines = [pre, sep, post].every((part) => part === undefined);
    // Before any check, so that it is closed if the output is refused.
    const source = isSource(values) ? new Source(values) : undefined;
    try {
      await writeTo(output, {
        append,
        isWhole: false,
        check() {
          checkSource("write", "values", values);
          checkOnlyOptions("write", options, ["pre", "sep", "post", "append"]);
          for (const [name, part] of Object.entries({ pre, sep, post })) {
            if (part !== undefined) checkString("write", name, part);
          }
          checkBoolean("write", "append", append);
        },
        produce: (send) =>
          pump(source!, send, {
            pre: pre ?? "",
            sep: sep ?? "",
            afterEach: asLines ? "\n" : "",
            post: post ?? "",
          }),
      });
    } catch (error) {
      // As in a `for` loop, a failure of the cleanup does not hide the first one.
      await source?.close().catch(ignore);
      throw error;
    }
  });
}

type Layout = Record<"pre" | "sep" | "afterEach" | "post", string>;

async function pump(
  source: Source<unknown>,
  send: Send,
  { pre, sep, afterEach, post }: Layout,
): Promise<void> {
  let text = pre;
  const flush = (): Promise<void> => {
    const batch = text;
    text = "";
    return send(batch);
  };

  // Waits for the source. If that takes a turn of the event loop, what has been
  // gathered is sent meanwhile, so the output of a slow source is not held back.
  let wake: (() => void) | undefined;
  const onTurn = (): void => {
    wake?.();
    wake = undefined;
  };
  const arrival = async <T>(pending: PromiseLike<T>): Promise<T> => {
    let outcome: { value: T } | undefined;
    if (text !== "") {
      if (wake === undefined) afterTurn(onTurn);
      await new Promise<void>((resolve, reject) => {
        wake = resolve;
        pending.then((value) => resolve(void (outcome = { value })), reject);
      });
      if (outcome) return outcome.value;
    }
    const [value] = await Promise.all([waitFor(() => pending), flush()]);
    return value;
  };

  for (let before = "";; before = sep) {
    if (text.length >= BATCH) await flush();
    if (mustBreathe()) await breathe();
    let step = source.read();
    if (step instanceof Promise) step = await arrival(step);
    if (step.done) break;
    const value = isPromiseLike(step.value)
      ? await arrival(step.value)
      : step.value;
    text += before + String(value) + afterEach;
  }
  await send(text + post);
}
