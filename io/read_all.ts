import { checkBoolean, checkBound, checkOptions } from "../_core/check.ts";
import { currentScope } from "../_core/scope.ts";
import { IoError, unlessSilent } from "./_errors.ts";
import { LINE_OPTIONS, Lines } from "./_lines.ts";
import { MAX_BYTES } from "./_text.ts";
import { breathe, mustBreathe } from "./breathe.ts";
import { type Collected, type Collector, collectorOf } from "./collector.ts";
import { withInput } from "./open_input.ts";
import type { ReadOptions } from "./read.ts";
import type { ReadingAllOptions } from "./reading_all.ts";
import type { Input } from "./types.ts";

// An array that grows a little further ends the process on Node 20.
const MAX_VALUES = 112_000_000;

/**
 * Options of {@linkcode readAll}, other than `into`.
 *
 * @example
 * ```ts
 * import { readAll, type ReadAllOptions } from "@tinyts/utils/io";
 * import { assertEquals } from "@std/assert";
 *
 * const numbers: ReadAllOptions<number> = { parse: Number, maxBytes: 1024 };
 * assertEquals(await readAll(new Blob(["1\n2\n"]), numbers), [1, 2]);
 * ```
 */
export interface ReadAllOptions<T = string>
  extends ReadOptions, ReadingAllOptions<T> {}

/**
 * The lines of `input`, without the blank ones, or the values that `parse` makes
 * of all its lines. Lines end in LF, CRLF or CR. The input is decoded,
 * interrupted and closed as by {@linkcode read}.
 *
 * @example
 * ```ts
 * import { readAll } from "@tinyts/utils/io";
 * import { assertEquals } from "@std/assert";
 *
 * const file = new Blob(["# sizes\n8\n13\n8\n"]);
 * const parse = (line: string) => line.startsWith("#") ? undefined : +line;
 * assertEquals(await readAll(file, { parse }), [8, 13, 8]);
 * assertEquals(await readAll(file, { parse, into: Set }), new Set([8, 13]));
 * ```
 */
export function readAll<T = string>(
  input: Input,
  options?: ReadAllOptions<T> & { into?: ArrayConstructor },
): Promise<T[]>;
/** The distinct lines or values of `input`. */
export function readAll<T = string>(
  input: Input,
  options: ReadAllOptions<T> & { into: SetConstructor },
): Promise<Set<T>>;
/** What the function `into.from` makes of the lines or values of `input`. */
export function readAll<C, T = string>(
  input: Input,
  options: ReadAllOptions<T> & {
    into: Collector<NoInfer<T>, C> & { prototype?: never };
  },
): Promise<C>;
/** The lines of `input`, in an instance of the class `into`. */
export function readAll<I extends Collector<string, unknown>>(
  input: Input,
  options: ReadAllOptions & { parse?: undefined; into: I },
): Promise<Collected<I, string>>;
/** The values of `input`, in an instance of the class `into`. */
export function readAll<I extends Collector<T, unknown>, T = never>(
  input: Input,
  options: ReadAllOptions<T> & Required<Pick<ReadAllOptions<T>, "parse">> & {
    into: I;
  },
): Promise<Collected<I, T>>;
export function readAll<T>(
  input: Input,
  options: ReadAllOptions<T> & { into?: unknown } = {},
): Promise<unknown> {
  return withInput(input, async (opened) => {
    checkOptions("read", options, [
      ...LINE_OPTIONS,
      "into",
      "silent",
      "maxBytes",
    ]);
    const { into, silent = false, maxBytes = MAX_BYTES } = options;
    const collect = collectorOf<T>("read", into);
    checkBoolean("read", "silent", silent);
    checkBound("read", "maxBytes", maxBytes, 0);
    const lines = new Lines(opened, options, maxBytes);
    return collect(
      await unlessSilent(
        silent,
        [],
        valuesOf(lines, opened.name, !!options.parse),
      ),
    );
  });
}

async function valuesOf<T>(
  lines: Lines<T>,
  name: string,
  hasParse: boolean,
): Promise<T[]> {
  const values: T[] = [];
  for await (const batch of lines.batches) {
    const scope = currentScope();
    for (const line of batch) {
      // `parse` may be slow, and a batch holds thousands of lines.
      if (hasParse && mustBreathe(scope)) await breathe();
      const value = lines.take(line);
      if (value === undefined || values.push(value) <= MAX_VALUES) continue;
      const fault = "it has more lines than an array can hold; use readingAll";
      throw new IoError(`Cannot read ${name}: ${fault}`);
    }
  }
  currentScope().check();
  return values;
}
