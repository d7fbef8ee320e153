import {
  checkBoolean,
  checkFunction,
  checkOptions,
  checkPromise,
  checkSeconds,
} from "../_core/check.ts";
import { inThisContext } from "../_core/context.ts";
import { ignore, quietly, rejection } from "../_core/promise.ts";
import { PromiseWait } from "../_core/promise_wait.ts";
import { observe } from "../_core/promise_watch.ts";
import { runReporting } from "../_core/report.ts";
import { currentOwner, currentScope } from "../_core/scope.ts";
import {
  interruptedError,
  timeoutError,
  traceTimeout,
} from "../_core/scope_errors.ts";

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
    checkRace(promise, seconds, options, ["onTimeout"]);
    const { onTimeout } = options;
    if (onTimeout !== undefined) checkFunction(ACTION, "onTimeout", onTimeout);
    const wait = startWait<T>(promise);
    const owner = currentOwner();
    const notify = onTimeout &&
      inThisContext(() => runReporting(owner, onTimeout));
    wait.limitTo(seconds, () => {
      const error = timeoutError(seconds, owner);
      traceTimeout(error, wait, "alarm");
      // Triggered first, so that it has run when the caller sees the error.
      notify?.();
      wait.fail(error, { quiet: true });
    });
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
    checkRace(promise, seconds, options, ["strict"]);
    checkFunction(ACTION, "fallback", fallback);
    const { strict = false } = options;
    checkBoolean(ACTION, "strict", strict);
    const wait = startWait<T | F>(promise);
    const fallBack = inThisContext(() => {
      if (!wait.isWaiting) return;
      if (strict) wait.release();
      observe(quietly(fallback), wait);
    });
    wait.limitTo(seconds, fallBack);
    return wait.promise;
  } catch (error) {
    return rejection(error);
  }
}

function checkRace(
  promise: unknown,
  seconds: number,
  options: object,
  names: readonly string[],
): void {
  checkPromise(ACTION, promise);
  checkSeconds(ACTION, "seconds", seconds);
  checkOptions(ACTION, options, names);
}

function startWait<T>(promise: PromiseLike<T>): PromiseWait<T> {
  const scope = currentScope();
  if (!scope.refusesWork()) return new PromiseWait(promise);
  // Nobody will hear of its failure, which must not be an unhandled rejection.
  const nobody = { onValue: ignore, onError: ignore };
  observe(promise, nobody).remove(nobody);
  throw interruptedError(scope.reason);
}
