import {
  badArgument,
  checkFunction,
  checkSeconds,
  checkSignal,
  isPromiseLike,
} from "../_core/check.ts";
import { Deferred, rejection } from "../_core/promise.ts";
import {
  currentOwner,
  currentScope,
  interruptedError,
  runIn,
  Scope,
} from "../_core/scope.ts";

/**
 * Runs `code` in a scope that is interrupted after `seconds`, and then rejects
 * with `TimeoutError` whether or not `code` stops.
 *
 * If `code` ends before anything has noticed the expiry, its result stands. An
 * outer interrupt or limit comes through as `InterruptedError`.
 *
 * @example
 * ```ts
 * import { sleep, TimeoutError, withTimeout } from "@tinyts/utils";
 * import { assertEquals, assertRejects } from "@std/assert";
 *
 * assertEquals(await withTimeout(60, () => "in time"), "in time");
 * await assertRejects(() => withTimeout(0.01, () => sleep(60)), TimeoutError);
 * ```
 */
export function withTimeout<T>(
  seconds: number | undefined = Infinity,
  code: () => T | PromiseLike<T>,
): Promise<T> {
  try {
    checkSeconds("set time limit", "seconds", seconds);
    checkFunction("set time limit", "code", code);
  } catch (error) {
    return rejection(error);
  }
  return new Guard<T>().run(code, seconds, undefined);
}

/**
 * Runs `code` in a scope that `signal` interrupts, and then rejects with
 * `InterruptedError` whether or not `code` stops. If the signal has already
 * aborted, `code` does not run.
 *
 * @example
 * ```ts
 * import { InterruptedError, sleep, withSignal } from "@tinyts/utils";
 * import { assertRejects } from "@std/assert";
 *
 * const controller = new AbortController();
 * const work = withSignal(controller.signal, () => sleep(60));
 * controller.abort();
 * await assertRejects(() => work, InterruptedError);
 * ```
 */
export function withSignal<T>(
  signal: AbortSignal,
  code: () => T | PromiseLike<T>,
): Promise<T> {
  const action = "follow signal";
  try {
    if (!signal) {
      throw badArgument(action, "signal", "be an AbortSignal", signal);
    }
    checkSignal(action, signal);
    checkFunction(action, "code", code);
  } catch (error) {
    return rejection(error);
  }
  return new Guard<T>().run(code, Infinity, signal);
}

/** A scope whose caller stops waiting when it is interrupted. */
class Guard<T> extends Scope {
  readonly #result = new Deferred<T>();

  constructor() {
    super(currentOwner());
  }

  run(
    code: () => T | PromiseLike<T>,
    seconds: number,
    signal: AbortSignal | undefined,
  ): Promise<T> {
    this.open(currentScope(), signal);
    if (this.interrupted) return rejection(interruptedError(this.reason));
    this.limitTo(seconds);
    try {
      const outcome = runIn(this, code);
      if (isPromiseLike(outcome)) {
        Promise.resolve(outcome).then(
          (value) => this.#succeed(value as T),
          (error) => this.#fail(error),
        );
      } else if (!this.interrupted) this.#succeed(outcome as T);
    } catch (error) {
      if (!this.interrupted) this.#fail(error);
    }
    return this.#result.promise;
  }

  // One microtask later, so that a promise settled before the interrupt comes
  // first and what it took is not lost. One that the interrupt settles is second.
  override onInterrupt(reason: unknown): void {
    Promise.resolve().then(() => {
      const error = this.timedOut ? reason : interruptedError(reason);
      this.#result.reject(error, true);
    });
  }

  #succeed(value: T): void {
    this.end();
    this.#result.resolve(value);
  }

  #fail(error: unknown): void {
    this.end();
    this.#result.reject(error, this.interrupted || undefined);
  }
}
