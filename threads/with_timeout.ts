import {
  badArgument,
  checkFunction,
  checkSeconds,
  checkSignal,
  isPromiseLike,
} from "../_core/check.ts";
import { amended, type Description } from "../_core/description.ts";
import { GuardedResult } from "../_core/guarded_result.ts";
import { rejection } from "../_core/promise.ts";
import { currentOwner, currentScope, runIn, Scope } from "../_core/scope.ts";
import { interruptedError } from "../_core/scope_errors.ts";
import { noteOwnCode } from "../_core/interruption.ts";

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
    return runGuarded(code, seconds, undefined);
  } catch (error) {
    return rejection(error);
  }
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
    return runGuarded(code, Infinity, signal);
  } catch (error) {
    return rejection(error);
  }
}

/** A scope whose caller stops waiting when it is interrupted. */
class Guard extends Scope {
  // Dropped at the end. Code that outlives the scope keeps the scope, and would
  // keep its value too.
  result: GuardResult | undefined = undefined;

  override describe(): Description | undefined {
    const [scope, code] = [super.describe(), this.result?.describeIn(this)];
    const kind = this.followsSignal ? "signal" : "time limit";
    return code && amended(amended(scope, code), { kind });
  }

  override onInterrupt(): void {
    this.result!.giveUp(this);
  }
}

class GuardResult extends GuardedResult<never> {
  readonly #guard: Guard;

  constructor(guard: Guard) {
    super();
    this.#guard = guard;
  }

  protected onEnd(): void {
    const guard = this.#guard;
    guard.result = undefined;
    if (guard.interruption) {
      noteOwnCode(guard.interruption, this.watch?.timed());
    }
    guard.end();
  }

  protected onAbandon(): unknown {
    const { reason, timedOut } = this.#guard.interruption!;
    return timedOut ? reason : interruptedError(reason);
  }
}

function runGuarded<T>(
  code: () => T | PromiseLike<T>,
  seconds: number,
  signal: AbortSignal | undefined,
): Promise<T> {
  const guard = new Guard(currentOwner());
  guard.open(currentScope(), signal);
  if (guard.interrupted) throw interruptedError(guard.reason);
  const result = guard.result = new GuardResult(guard);
  guard.limitTo(seconds);
  try {
    const outcome = runIn(guard, code);
    if (isPromiseLike(outcome)) result.follow(outcome);
    else if (!guard.interrupted) result.onValue(outcome);
  } catch (error) {
    if (!guard.interrupted) result.onError(error);
  }
  return result.promise;
}
