import { checkGroupOptions, keysOf, shapeOf } from "./_arguments.ts";
import { type Group, type Handlers, runGroup } from "./_group.ts";
import type { ConcurrencyOptions } from "./options.ts";

/**
 * Runs the functions concurrently, and gives their results in the shape of
 * `codes`: an array, a tuple or a record.
 *
 * The first failure interrupts the rest. The call waits for them, and then
 * rejects with that failure.
 *
 * @example
 * ```ts
 * import { all } from "@tinyts/utils/tasks";
 * import { assertEquals } from "@std/assert";
 *
 * const page = await all({ user: async () => "Ada", unread: async () => 3 });
 * assertEquals(page, { user: "Ada", unread: 3 });
 * ```
 */
export function all<
  Codes extends
    | []
    | readonly (() => unknown)[]
    | Record<keyof Codes, () => unknown>,
>(
  codes: Codes,
  options?: ConcurrencyOptions,
): Promise<
  {
    -readonly [K in keyof Codes]: Codes[K] extends () => infer R ? Awaited<R>
      : never;
  }
>;
/** Runs the functions of any iterable, and gives an array. */
export function all<T>(
  codes: Iterable<() => T | PromiseLike<T>>,
  options?: ConcurrencyOptions,
): Promise<T[]>;
export function all(
  codes: unknown,
  options: ConcurrencyOptions = {},
): Promise<unknown> {
  return gather(codes, options, (put) => ({ onValue: put }));
}

/**
 * Like {@linkcode all}, but goes on past failures, and gives each outcome as
 * `Promise.allSettled` does. An interrupt of the caller still rejects.
 *
 * @example
 * ```ts
 * import { allSettled } from "@tinyts/utils/tasks";
 * import { assertEquals } from "@std/assert";
 *
 * const [good, bad] = await allSettled([() => 1, () => JSON.parse("{")]);
 * assertEquals([good.status, bad.status], ["fulfilled", "rejected"]);
 * ```
 */
export function allSettled<
  Codes extends
    | []
    | readonly (() => unknown)[]
    | Record<keyof Codes, () => unknown>,
>(
  codes: Codes,
  options?: ConcurrencyOptions,
): Promise<
  {
    -readonly [K in keyof Codes]: PromiseSettledResult<
      Codes[K] extends () => infer R ? Awaited<R> : never
    >;
  }
>;
/** Runs the functions of any iterable, and gives an array. */
export function allSettled<T>(
  codes: Iterable<() => T | PromiseLike<T>>,
  options?: ConcurrencyOptions,
): Promise<PromiseSettledResult<T>[]>;
export function allSettled(
  codes: unknown,
  options: ConcurrencyOptions = {},
): Promise<unknown> {
  return gather(codes, options, (put, group) => ({
    onValue: (value) => put({ status: "fulfilled", value }),
    onError(reason): void {
      group.collected.push(reason);
      put({ status: "rejected", reason });
    },
  }));
}

function gather(
  codes: unknown,
  options: ConcurrencyOptions,
  handlers: (put: (result: unknown) => void, group: Group) => Handlers,
): Promise<unknown> {
  const action = "run all";
  // Each result takes the place of its function.
  let results: Record<string, unknown>;
  const check = (): void => {
    checkGroupOptions(action, options, ["concurrency"]);
    results = shapeOf(action, codes);
  };
  return runGroup(options, check, (group) => {
    for (const key of keysOf(results)) {
      const put = (result: unknown): unknown => results[key] = result;
      group.spawn(results[key] as () => unknown, handlers(put, group));
    }
    return results;
  });
}
