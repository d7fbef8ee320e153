import { checkFunction, isPromiseLike } from "../_core/check.ts";
import { StackOverflowError } from "../_core/errors.ts";
import { quietly } from "../_core/promise.ts";

/** Runs async `code`; a stack overflow in it becomes `StackOverflowError`. */
export function limitedStack<T>(code: () => PromiseLike<T>): Promise<T>;
/**
 * Runs `code`, and turns the engine's stack overflow into `StackOverflowError`.
 * Any other `RangeError` passes unchanged.
 *
 * @example
 * ```ts
 * import { limitedStack, StackOverflowError } from "@tinyts/utils";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * const sum = (n: number): number => n === 0 ? 0 : n + sum(n - 1);
 * assertEquals(limitedStack(() => sum(4)), 10);
 * assertThrows(() => limitedStack(() => sum(-1)), StackOverflowError);
 * ```
 */
export function limitedStack<T>(code: () => T): T;
export function limitedStack(code: () => unknown): unknown {
  checkFunction("run code", "code", code);
  try {
    const result = code();
    return isPromiseLike(result)
      ? quietly(() => result.then(undefined, translate))
      : result;
  } catch (error) {
    translate(error);
  }
}

// Engines mark an overflow by its message alone.
function translate(error: unknown): never {
  const { name, message } = (error ?? {}) as Partial<Error>;
  if (name === "RangeError" && message?.startsWith("Maximum call stack size")) {
    throw new StackOverflowError(message, { cause: error });
  }
  throw error;
}
