import { isPromiseLike } from "../_core/check.ts";
import { currentScope } from "../_core/scope.ts";
import { checkMap } from "./_arguments.ts";
import { Feed } from "./_feed.ts";
import { runGroup } from "./_group.ts";
import { followProgress } from "./_progress.ts";
import type { ConcurrentMapOptions } from "./options.ts";

/**
 * An array of `fn` on each element, in order, from `concurrency` calls at once.
 * The source is read only as there is room, and is closed on every way out.
 *
 * The first failure interrupts the other calls. It waits for them, and then
 * rejects with that failure.
 *
 * @example
 * ```ts
 * import { delay, mapConcurrent } from "@tinyts/utils";
 * import { assertEquals } from "@std/assert";
 *
 * const measure = (word: string) => delay(0.01, () => word.length);
 * const words = ["one", "three", "four"];
 * assertEquals(await mapConcurrent(words, measure, { concurrency: 2 }), [3, 5, 4]);
 * ```
 */
export function mapConcurrent<T, R>(
  source: Iterable<T> | AsyncIterable<T>,
  fn: (element: T, index: number) => R | PromiseLike<R>,
  options: ConcurrentMapOptions,
): Promise<R[]> {
  return callEach(source, fn, options, [] as R[]);
}

/**
 * Like {@linkcode mapConcurrent} with no results, in constant memory.
 *
 * @example
 * ```ts
 * import { forEachConcurrent, range } from "@tinyts/utils";
 * import { assertEquals } from "@std/assert";
 *
 * let sum = 0;
 * await forEachConcurrent(range(0, 100), (n) => sum += n, { concurrency: 4 });
 * assertEquals(sum, 4950);
 * ```
 */
export function forEachConcurrent<T>(
  source: Iterable<T> | AsyncIterable<T>,
  fn: (element: T, index: number) => unknown,
  options: ConcurrentMapOptions,
): Promise<void> {
  return callEach(source, fn, options, undefined);
}

// All calls share one scope, since a scope for each costs more than a small call.
function callEach<T, Results extends unknown[] | undefined>(
  source: Iterable<T> | AsyncIterable<T>,
  fn: (element: T, index: number) => unknown,
  options: ConcurrentMapOptions,
  results: Results,
): Promise<Results> {
  const check = (): void => checkMap("map concurrently", source, fn, options);
  return runGroup(options, check, async (group) => {
    group.kind = "map";
    const scope = currentScope();
    const count = followProgress(group, source, options);
    const feed = new Feed(options.concurrency);
    const onValue = (index: number, value: unknown): void => {
      if (results !== undefined) results[index] = value;
      count?.("fulfilled", scope);
      feed.release();
    };
    const onError = (error: unknown): void => {
      count?.("rejected", scope);
      group.fail(error, scope);
      feed.release();
    };
    await feed.run(source, (element, index) => {
      // Its place, so that results out of order leave no holes in the array.
      results?.push(undefined);
      try {
        const result = fn(element, index);
        if (!isPromiseLike(result)) return onValue(index, result);
        Promise.resolve(result).then((value) => onValue(index, value), onError);
      } catch (error) {
        onError(error);
      }
    }).catch((error) => group.fail(error, scope));
    await feed.drained();
    return results;
  });
}
