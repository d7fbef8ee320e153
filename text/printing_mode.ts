import { ignore } from "../_core/promise.ts";
import { currentOwner } from "../_core/scope.ts";
import { applyFormat } from "./_format.ts";
import { displayAll, writeOut } from "./_stdout.ts";

/**
 * A way to print. The functions of the library's modes work detached, and ignore
 * the current mode: `const { println } = threadTimeMode`.
 */
export interface PrintingMode {
  /** Prints the values, with a space between them. */
  readonly print: (...values: unknown[]) => void;
  /** Prints the values, and ends the line. */
  readonly println: (...values: unknown[]) => void;
  /** Prints a format, filled in with the arguments. */
  readonly printf: (format: string, ...args: unknown[]) => void;
}

function prefixed(prefix: () => string): PrintingMode {
  return Object.freeze<PrintingMode>({
    print: (...values) => writeOut(prefix() + displayAll(values)),
    println: (...values) => writeOut(`${prefix()}${displayAll(values)}\n`),
    printf: (format, ...args) => writeOut(prefix() + applyFormat(format, args)),
  });
}

/** The local time, as 13:02:13.207. */
function clock(): string {
  const now = new Date();
  const milliseconds = String(now.getMilliseconds()).padStart(3, "0");
  return `${now.toTimeString().slice(0, 8)}.${milliseconds}`;
}

function demoClock(): string {
  return `XX:XX${clock().slice(5)}`;
}

/**
 * Prints with no prefix. It is the current mode unless another is set.
 *
 * @example
 * ```ts
 * import { printout, standardMode } from "@tinyts/utils/text";
 * import { assertEquals } from "@std/assert";
 *
 * const text = printout(() => standardMode.println("foo"));
 * assertEquals(text, "foo\n");
 * ```
 */
export const standardMode: PrintingMode = /* @__PURE__ */ prefixed(() => "");

/**
 * Prints nothing. Its `printf` still refuses arguments that do not match.
 *
 * @example
 * ```ts
 * import { printout, silentMode } from "@tinyts/utils/text";
 * import { assertEquals } from "@std/assert";
 *
 * const text = printout(() => silentMode.println("foo"));
 * assertEquals(text, "");
 * ```
 */
export const silentMode: PrintingMode = /* @__PURE__ */ Object.freeze<
  PrintingMode
>({
  print: ignore,
  println: ignore,
  printf: (format, ...args) => void applyFormat(format, args),
});

/**
 * Prints the name of the current thread first: `main: foo`.
 *
 * @example
 * ```ts
 * import { printout, threadMode } from "@tinyts/utils/text";
 * import { assertEquals } from "@std/assert";
 *
 * const text = printout(() => threadMode.println("foo"));
 * assertEquals(text, "main: foo\n");
 * ```
 */
export const threadMode: PrintingMode = /* @__PURE__ */ prefixed(() =>
  `${currentOwner().name}: `
);

/**
 * Prints the local time first: `at 13:02:13.207: foo`.
 *
 * @example
 * ```ts
 * import { printout, timeMode } from "@tinyts/utils/text";
 * import { assertMatch } from "@std/assert";
 *
 * const text = printout(() => timeMode.println("foo"));
 * assertMatch(text, /^at \d\d:\d\d:\d\d\.\d{3}: foo\n$/);
 * ```
 */
export const timeMode: PrintingMode = /* @__PURE__ */ prefixed(() =>
  `at ${clock()}: `
);

/**
 * Prints the time with hours and minutes hidden: `at XX:XX:13.207: foo`.
 *
 * @example
 * ```ts
 * import { printout, timeDemoMode } from "@tinyts/utils/text";
 * import { assertMatch } from "@std/assert";
 *
 * const text = printout(() => timeDemoMode.println("foo"));
 * assertMatch(text, /^at XX:XX:\d\d\.\d{3}: foo\n$/);
 * ```
 */
export const timeDemoMode: PrintingMode = /* @__PURE__ */ prefixed(() =>
  `at ${demoClock()}: `
);

/**
 * Prints the thread and the local time first: `main at 13:02:13.207: foo`.
 *
 * @example
 * ```ts
 * import { printout, threadTimeMode } from "@tinyts/utils/text";
 * import { assertMatch } from "@std/assert";
 *
 * const text = printout(() => threadTimeMode.println("foo"));
 * assertMatch(text, /^main at \d\d:\d\d:\d\d\.\d{3}: foo\n$/);
 * ```
 */
export const threadTimeMode: PrintingMode = /* @__PURE__ */ prefixed(() =>
  `${currentOwner().name} at ${clock()}: `
);

/**
 * Prints the thread and the seconds first: `main at XX:XX:13.207: foo`.
 *
 * @example
 * ```ts
 * import { printout, threadTimeDemoMode } from "@tinyts/utils/text";
 * import { assertMatch } from "@std/assert";
 *
 * const text = printout(() => threadTimeDemoMode.println("foo"));
 * assertMatch(text, /^main at XX:XX:\d\d\.\d{3}: foo\n$/);
 * ```
 */
export const threadTimeDemoMode: PrintingMode = /* @__PURE__ */ prefixed(() =>
  `${currentOwner().name} at ${demoClock()}: `
);
