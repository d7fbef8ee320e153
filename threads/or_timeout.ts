import {
  checkBoolean,
  checkFunction,
  checkOptions,
  checkPromise,
  checkSeconds,
} from "../_core/check.ts";
import { capture } from "../_core/context.ts";
import { ignore, quietly, rejection } from "../_core/promise.ts";
import { runReporting } from "../_core/report.ts";
import {
  currentOwner,
  currentScope,
  interruptedError,
  timeoutError,
} from "../_core/scope.ts";
import { Wait } from "../_core/wait.ts";

const ACTION = "set time limit";

/**
 * Gives the outcome of `promise`, or `TimeoutError` after `seconds`, and then
 * runs `onTimeout`. A promise that is already settled wins even at zero.
 *
 * The work is not stopped (`withTimeout` does that), and its later failure is
 * ignored. An interrupt gives `InterruptedError`.
 *
 * @example
 * ```ts
 * import { orTimeout, TimeoutError } from "@tinyts/utils";
 * import { assertRejects } from "@std/assert";
 *
 * const never = new Promise(() => {});
 * await assertRejects(() => orTimeout(never, 0.01), TimeoutError);
 * ```
 */
export function orTimeout<T>(
  promise: PromiseLike<T>,
  seconds: number = Infinity,
  options: { onTimeout?: () => unknown } = {},
): Promise<T> {
  try {
    checkRace(promise, seconds, options);
    const { onTimeout } = options;
    if (onTimeout !== undefined) checkFunction(ACTION, "onTimeout", onTimeout);
    const wait = startWait<T>(promise);
    const owner = currentOwner();
    const notify = onTimeout &&
      capture<void>(() => runReporting(owner, onTimeout));
    wait.limitTo(seconds, () => {
      // Triggered first, so that it has run when the caller sees the error.
      notify?.start();
      wait.fail(timeoutError(seconds, owner), true);
    });
    follow(wait, promise);
    return wait.promise;
  } catch (error) {
    return rejection(error);
  }
}

/**
 * Gives the outcome of `promise`, or that of `fallback`, which is called after
 * `seconds`. The promise can still win while an async fallback runs, unless
 * `strict`.
 *
 * The loser is not stopped, and its later failure is ignored. An interrupt gives
 * `InterruptedError`.
 *
 * @example
 * ```ts
 * import { completeOnTimeout } from "@tinyts/utils/threads";
 * import { assertEquals } from "@std/assert";
 *
 * const fresh = new Promise<string>(() => {});
 * assertEquals(await completeOnTimeout(fresh, 0.01, () => "cached"), "cached");
 * ```
 */
export function completeOnTimeout<T, F = T>(
  promise: PromiseLike<T>,
  seconds: number | undefined = Infinity,
  fallback: () => F | PromiseLike<F>,
  options: { strict?: boolean } = {},
): Promise<T | F> {
  try {
    checkRace(promise, seconds, options);
    checkFunction(ACTION, "fallback", fallback);
    const { strict = false } = options;
    checkBoolean(ACTION, "strict", strict);
    const wait = startWait<T | F>(promise);
    let late = false;
    const fallBack = capture<void>(() => {
      if (!wait.isWaiting) return;
      late = true;
      follow(wait, quietly(fallback));
    });
    wait.limitTo(seconds, () => fallBack.start());
    follow(wait, promise, () => !(late && strict));
    return wait.promise;
  } catch (error) {
    return rejection(error);
  }
}

function checkRace(promise: unknown, seconds: number, options: object): void {
  checkPromise(ACTION, promise);
  checkSeconds(ACTION, "seconds", seconds);
  checkOptions(ACTION, options);
}

function startWait<T>(promise: PromiseLike<unknown>): Wait<T> {
  const scope = currentScope();
  if (!scope.isInterrupted()) return new Wait();
  promise.then(undefined, ignore);
  throw interruptedError(scope.reason);
}

function follow<T>(
  wait: Wait<T>,
  promise: PromiseLike<T>,
  counts?: () => boolean,
): void {
  Promise.resolve(promise).then(
    (value) => counts?.() === false || wait.succeed(value),
    (error) => counts?.() === false || wait.fail(error),
  );
}
