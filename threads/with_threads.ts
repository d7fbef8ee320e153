import { checkBoolean, checkFunction, checkOptions } from "../_core/check.ts";
import { newContextVariable } from "../_core/context.ts";
import { ignore, quietly } from "../_core/promise.ts";
import { globalPool } from "./_shared_pools.ts";
import { Executor } from "./executor.ts";
import { Executors } from "./executors.ts";

const ACTION = "use threads";
const current = newContextVariable<Executor>();

/**
 * The current pool: that of the nearest {@linkcode withThreads}, or
 * `Executors.global`.
 *
 * @example
 * ```ts
 * import { Executors, theThreads } from "@tinyts/utils/threads";
 * import { assert } from "@std/assert";
 *
 * assert(theThreads() === Executors.global);
 * ```
 */
export function theThreads(): Executor {
  return current.getStore() ?? globalPool();
}

/** Like the form with a size, on a new unlimited pool. */
export function withThreads<T>(
  code: (pool: Executor) => T | PromiseLike<T>,
  options?: { awaitTermination?: boolean },
): Promise<T>;
/**
 * Makes a new pool of `size` the current one, awaits `code`, and shuts the pool
 * down, also on failure. With `awaitTermination`, it then waits for the tasks
 * that are left.
 *
 * @example
 * ```ts
 * import { future, withThreads } from "@tinyts/utils/threads";
 * import { assertEquals } from "@std/assert";
 *
 * const sum = await withThreads(2, async () => {
 *   const [a, b] = [future(() => 20), future(() => 22)];
 *   return await a + await b;
 * });
 * assertEquals(sum, 42);
 * ```
 */
export function withThreads<T>(
  size: number,
  code: (pool: Executor) => T | PromiseLike<T>,
  options?: { awaitTermination?: boolean },
): Promise<T>;
/** The same on an existing pool, which is left running unless `shutdown`. */
export function withThreads<T, E extends Executor>(
  executor: E,
  code: (pool: E) => T | PromiseLike<T>,
  options?: { shutdown?: boolean },
): Promise<T>;
export function withThreads(...args: unknown[]): Promise<unknown> {
  return quietly(async () => {
    const isUnlimited = typeof args[0] === "function" || args.length < 2;
    const [first, code, options = {}] = (
      isUnlimited ? [undefined, ...args] : args
    ) as [
      Executor | number,
      (pool: Executor) => unknown,
      { awaitTermination?: boolean; shutdown?: boolean }?,
    ];
    checkFunction(ACTION, "code", code);
    checkOptions(ACTION, options, ["awaitTermination", "shutdown"]);
    const isGiven = first instanceof Executor;
    const { awaitTermination = false, shutdown = !isGiven } = options;
    checkBoolean(ACTION, "awaitTermination", awaitTermination);
    checkBoolean(ACTION, "shutdown", shutdown);
    const pool = isGiven
      ? first
      : isUnlimited
      ? Executors.newUnlimitedThreadPool()
      : Executors.newThreadPool(first);

    const finish = async (): Promise<void> => {
      if (!shutdown) return;
      pool.shutdown();
      if (awaitTermination) await pool.awaitTermination();
    };
    let result: unknown;
    try {
      result = await current.run(pool, () => code(pool));
    } catch (error) {
      // The first failure is the one to tell.
      await finish().catch(ignore);
      throw error;
    }
    await finish();
    return result;
  });
}
