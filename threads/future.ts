import { checkFunction } from "../_core/check.ts";
import { giveUpAtInterrupt } from "../_core/give_up.ts";
import { quietly } from "../_core/promise.ts";
import { limitedStack } from "../control/limited_stack.ts";
import { globalTimer } from "./_shared_pools.ts";
import type { SubmitOptions } from "./executor_options.ts";
import { type ScheduledTask, Timer } from "./timer.ts";
import { theThreads } from "./with_threads.ts";

/**
 * Submits `code` to the current pool, and gives its outcome.
 *
 * @example
 * ```ts
 * import { future } from "@tinyts/utils/threads";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await future(() => 6 * 7), 42);
 * ```
 */
export function future<T>(
  code: () => T | PromiseLike<T>,
  options?: SubmitOptions,
): Promise<T> {
  return theThreads().submit(code, options);
}

/**
 * Runs `code` on the current pool. A failure goes to stderr.
 *
 * @example
 * ```ts
 * import { CountDownLatch, run } from "@tinyts/utils/threads";
 * import { assert } from "@std/assert";
 *
 * const done = new CountDownLatch(1);
 * run(() => done.countDown());
 * assert(await done.await(60));
 * ```
 */
export function run(code: () => unknown, options?: SubmitOptions): void {
  theThreads().run(code, options);
}

/**
 * Like {@linkcode future}, but an interrupted caller gets `InterruptedError` at
 * once, even if `code` goes on. A stack overflow is a `StackOverflowError`.
 *
 * @example
 * ```ts
 * import { runAsync, StackOverflowError } from "@tinyts/utils";
 * import { assertRejects } from "@std/assert";
 *
 * const endless = (): number => 1 + endless();
 * await assertRejects(() => runAsync(endless), StackOverflowError);
 * ```
 */
export function runAsync<T>(code: () => T | PromiseLike<T>): Promise<T> {
  return quietly(() => {
    checkFunction("submit task", "code", code);
    return giveUpAtInterrupt(() => future<T>(() => limitedStack(code)));
  });
}

/**
 * Runs `code` after `seconds` and gives its outcome: on the current pool if that
 * is a {@linkcode Timer}, or else on a shared one.
 *
 * @example
 * ```ts
 * import { delayedFuture } from "@tinyts/utils/threads";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await delayedFuture(0.01, () => "later"), "later");
 * ```
 */
export function delayedFuture<T>(
  seconds: number,
  code: () => T | PromiseLike<T>,
): Promise<T> {
  return theTimer().schedule(seconds, code);
}

/**
 * Like {@linkcode delayedFuture}, with a handle in place of the promise. A
 * failure goes to stderr.
 *
 * @example
 * ```ts
 * import { CountDownLatch, runAfter } from "@tinyts/utils/threads";
 * import { assert } from "@std/assert";
 *
 * const rang = new CountDownLatch(1);
 * using _alarm = runAfter(0.01, () => rang.countDown());
 * assert(await rang.await(60));
 * ```
 */
export function runAfter(seconds: number, code: () => unknown): ScheduledTask {
  return theTimer().runAfter(seconds, code);
}

function theTimer(): Timer {
  const pool = theThreads();
  return pool instanceof Timer ? pool : globalTimer();
}
