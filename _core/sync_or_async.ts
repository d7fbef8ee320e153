// For functions that stay synchronous for synchronous code.
import { isPromiseLike } from "./check.ts";
import { quietly } from "./promise.ts";

/**
 * Runs `body`, which runs the user's `code`. If `code` is declared `async`, the
 * result is a promise even when `body` throws or returns before calling it.
 */
export function syncOrAsync(code: unknown, body: () => unknown): unknown {
  const tag = (code as { [Symbol.toStringTag]?: string } | undefined)
    ?.[Symbol.toStringTag];
  return tag === "AsyncFunction" ? quietly(body) : body();
}

/** Applies `next` to `result` now, or to its value if it is a promise. */
export function andThen(
  result: unknown,
  next: (value: unknown) => unknown,
): unknown {
  return isPromiseLike(result)
    ? quietly(async () => next(await result))
    : next(result);
}
