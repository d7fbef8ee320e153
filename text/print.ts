import { badArgument, checkFunction } from "../_core/check.ts";
import { chosenMode } from "../_core/chosen_mode.ts";
import { andThen, syncOrAsync } from "../_core/sync_or_async.ts";
import { type PrintingMode, standardMode } from "./printing_mode.ts";

/**
 * Prints values to stdout in the current mode, as `console.log` shows them,
 * with a space between them. A `%` is plain text.
 *
 * @example
 * ```ts
 * import { print, printout } from "@tinyts/utils/text";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(printout(() => print("100%d", [1, 2])), "100%d [ 1, 2 ]");
 * ```
 */
export function print(...values: unknown[]): void {
  inCurrentMode((mode) => mode.print(...values));
}

/**
 * Like {@linkcode print}, and ends the line.
 *
 * @example
 * ```ts
 * import { println, printout } from "@tinyts/utils/text";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(printout(() => println("answer:", 42)), "answer: 42\n");
 * ```
 */
export function println(...values: unknown[]): void {
  inCurrentMode((mode) => mode.println(...values));
}

/**
 * Prints a format in the current mode. A verb is
 * `%[flags][width][.precision]letter`, as in C, and `%n` ends the line. If the
 * arguments do not match the verbs, it prints nothing and throws
 * `IllegalArgumentError`.
 *
 * @example
 * ```ts
 * import { printf, printout } from "@tinyts/utils/text";
 * import { assertEquals } from "@std/assert";
 *
 * const row = printout(() => printf("%-5s|%6.2f|%03d%n", "pi", Math.PI, 7));
 * assertEquals(row, "pi   |  3.14|007\n");
 * ```
 */
export function printf(format: string, ...args: unknown[]): void {
  inCurrentMode((mode) => mode.printf(format, ...args));
}

/** Runs async `code`, and all that it starts, with `mode` as the current mode. */
export function withPrintingMode<T>(
  mode: PrintingMode,
  code: () => PromiseLike<T>,
): Promise<T>;
/**
 * Runs `code`, and all that it starts, with `mode` as the current mode. Code
 * that runs at the same time keeps its own.
 *
 * @example
 * ```ts
 * import { println, printout, threadMode, withPrintingMode } from "@tinyts/utils/text";
 * import { assertEquals } from "@std/assert";
 *
 * const greet = () => println("hello");
 * const text = printout(() => withPrintingMode(threadMode, greet));
 * assertEquals(text, "main: hello\n");
 * ```
 */
export function withPrintingMode<T>(mode: PrintingMode, code: () => T): T;
export function withPrintingMode(
  mode: PrintingMode,
  code: () => unknown,
): unknown {
  return syncOrAsync(code, () => {
    const action = "set printing mode";
    const functions = [mode?.print, mode?.println, mode?.printf];
    if (functions.some((f) => typeof f !== "function")) {
      throw badArgument(action, "mode", "have print, println and printf", mode);
    }
    checkFunction(action, "code", code);
    const choice = { mode, outer: chosenMode.getStore() };
    // A thenable may start its work only when it is awaited.
    return chosenMode.run(choice, () => andThen(code(), (value) => value));
  });
}

function inCurrentMode(use: (mode: PrintingMode) => void): void {
  const choice = chosenMode.getStore();
  if (choice === undefined) return use(standardMode);
  // Under the outer mode, so that a user's mode can be written with `println`.
  chosenMode.run(choice.outer, () => use(choice.mode as PrintingMode));
}
