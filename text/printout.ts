import {
  checkBoolean,
  checkFunction,
  checkOptions,
  isPromiseLike,
} from "../_core/check.ts";
import { checkRuntime } from "../_core/context.ts";
import { quietly } from "../_core/promise.ts";
import { syncOrAsync } from "../_core/sync_or_async.ts";
import { Capture } from "./_capture.ts";
import { divertConsole, divertStream } from "./_divert.ts";
import { unhookAll } from "./_hooks.ts";

/** Options of {@linkcode printout}. */
export interface PrintoutOptions {
  /** Also captures `console.error`, `warn`, `trace` and `assert`. */
  includeErr?: boolean;
  /**
   * Also captures direct writes to `process.stdout` and `Deno.stdout`, and with
   * `includeErr` those to stderr.
   */
  includeSystem?: boolean;
}

let openCount = 0;

/** Gives what async `code`, and all that it started, printed until it ended. */
export function printout(
  code: () => PromiseLike<unknown>,
  options?: PrintoutOptions,
): Promise<string>;
/**
 * Runs `code` and returns what it printed, through this library or `console`,
 * without colours. Code that runs at the same time is not captured, and an inner
 * capture keeps its text from the outer one. If `code` throws, so does this.
 *
 * @example
 * ```ts
 * import { print, printout } from "@tinyts/utils/text";
 * import { assertEquals } from "@std/assert";
 *
 * const text = printout(() => {
 *   print("total: ");
 *   console.log(42);
 * });
 * assertEquals(text, "total: 42\n");
 * ```
 */
export function printout(
  code: () => unknown,
  options?: PrintoutOptions,
): string;
export function printout(
  code: () => unknown,
  options: PrintoutOptions = {},
): unknown {
  return syncOrAsync(code, () => {
    checkFunction("capture output", "code", code);
    const capture = open(options);
    return capture.run(() => {
      try {
        const result = code();
        if (isPromiseLike(result)) return closeAfter(result, capture);
      } catch (error) {
        fail(capture, error);
      }
      return close(capture);
    });
  });
}

function open(options: PrintoutOptions): Capture {
  checkOptions("capture output", options, ["includeErr", "includeSystem"]);
  const { includeErr = false, includeSystem = false } = options;
  checkBoolean("capture output", "includeErr", includeErr);
  checkBoolean("capture output", "includeSystem", includeSystem);
  checkRuntime();
  divertConsole();
  if (includeSystem) divertStream("stdout");
  if (includeSystem && includeErr) divertStream("stderr");
  openCount++;
  return new Capture(includeErr, includeSystem);
}

function close(capture: Capture): string {
  if (--openCount === 0) unhookAll();
  return capture.close();
}

function closeAfter(
  result: PromiseLike<unknown>,
  capture: Capture,
): Promise<string> {
  return quietly(() =>
    Promise.resolve(result).then(
      () => close(capture),
      (error) => fail(capture, error),
    )
  );
}

function fail(capture: Capture, error: unknown): never {
  close(capture);
  throw error;
}
