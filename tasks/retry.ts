import {
  badArgument,
  checkBound,
  checkFunction,
  checkSeconds,
} from "../_core/check.ts";
import { ignore, quietly, rejection } from "../_core/promise.ts";
import { reportFailure } from "../_core/report.ts";
import { currentScope, type Scope } from "../_core/scope.ts";
import { pauseFor } from "../_core/sleep.ts";
import { checkGroupOptions } from "./_arguments.ts";
import { Group, runGroup } from "./_group.ts";
import type { GroupOptions } from "./options.ts";

/**
 * Options of {@linkcode retry}. The pause after attempt n is
 * `delay * factor ** (n - 1)`, at most `maxDelay`, less a random part.
 *
 * @example
 * ```ts
 * import { retry, type RetryOptions } from "@tinyts/utils/tasks";
 * import { assertRejects } from "@std/assert";
 *
 * const options: RetryOptions = {
 *   attempts: 3,
 *   retryIf: (error) => !(error instanceof SyntaxError),
 * };
 * await assertRejects(() => retry(() => JSON.parse("{"), options), SyntaxError);
 * ```
 */
export interface RetryOptions extends GroupOptions {
  /** How many times to try, the first included. 5 by default; may be `Infinity`. */
  attempts?: number;
  /**
   * Seconds of the first pause; 0.1 by default. A function gives the seconds of
   * each pause, which are used as they are, or `undefined` for the usual pause.
   */
  delay?: number | ((error: unknown, attempt: number) => number | undefined);
  /** By how much each pause grows. 2 by default. */
  factor?: number;
  /** Seconds of the longest pause. 30 by default. */
  maxDelay?: number;
  /** The share of each pause that is random, from 0 to 1. 1 by default. */
  jitter?: number;
  /** Seconds after which an attempt is interrupted, awaited and retried. */
  timeout?: number;
  /** Whether a failure is worth another attempt. Not called after the last. */
  retryIf?: (error: unknown, attempt: number) => boolean | PromiseLike<boolean>;
  /** Called and awaited before each pause. */
  onRetry?: (error: unknown, attempt: number, seconds: number) => unknown;
}

const ACTION = "retry";
const FIRST_DELAY = 0.1;
const OPTIONS = [
  "attempts",
  "delay",
  "factor",
  "maxDelay",
  "jitter",
  "timeout",
  "retryIf",
  "onRetry",
];

type Policy = Required<Omit<RetryOptions, keyof GroupOptions>>;

const NO_OPTIONS: RetryOptions = {};
let defaultPolicy: Policy | undefined;

/**
 * Calls `code(attempt)`, from 1, until it gives a value, with a growing pause
 * after each failure. Rejects with the last error itself.
 *
 * An interrupt of the caller is never retried, and gives `InterruptedError`.
 *
 * @example
 * ```ts
 * import { retry } from "@tinyts/utils/tasks";
 * import { assertEquals } from "@std/assert";
 *
 * function flaky(attempt: number) {
 *   if (attempt < 3) throw new Error("busy");
 *   return "connected";
 * }
 * assertEquals(await retry(flaky, { delay: 0.001 }), "connected");
 * ```
 */
export function retry<T>(
  code: (attempt: number) => T | PromiseLike<T>,
  options: RetryOptions = NO_OPTIONS,
): Promise<T> {
  try {
    checkFunction(ACTION, "code", code);
    const policy = options === NO_OPTIONS
      ? defaultPolicy ??= policyOf(options)
      : policyOf(options);
    const run = (group?: Group): Promise<T> =>
      tryUntilDone(code, policy, group);
    return options.signal === undefined && options.totalTimeout === undefined
      ? quietly(run)
      : runGroup(options, ignore, run);
  } catch (error) {
    return rejection(error);
  }
}

async function tryUntilDone<T>(
  code: (attempt: number) => T | PromiseLike<T>,
  policy: Policy,
  group: Group | undefined,
): Promise<T> {
  for (let attempt = 1;; attempt++) {
    currentScope().check();
    const limit = policy.timeout === Infinity
      ? undefined
      : new AttemptLimit(policy.timeout);
    try {
      return await (limit
        ? limit.run(() => code(attempt))
        : code(attempt)) as T;
    } catch (error) {
      const scope = currentScope();
      try {
        if (scope.isInterrupted() && !limit?.interruption?.timedOut) {
          reportFailure(scope.owner, error, scope);
        }
        scope.check();
        if (group !== undefined) group.onEnd = () => blame(group, error);
        if (attempt >= policy.attempts) throw error;
        if (!await policy.retryIf(error, attempt)) throw error;
      } catch (outcome) {
        limit?.reportLateFailure();
        throw outcome;
      }
      const seconds = pauseAfter(error, attempt, policy);
      await policy.onRetry(error, attempt, seconds);
      await pauseFor(seconds);
    }
  }
}

/** Makes the last failure the cause of the `totalTimeout`, if that has struck. */
function blame(group: Group, error: unknown): void {
  if (group.interruption?.timedOut) (group.reason as Error).cause = error;
}

/** The scope of one attempt. However that fails once time is up, it is a timeout. */
class AttemptLimit extends Group {
  #late: { error: unknown } | undefined = undefined;

  constructor(seconds: number) {
    super({ totalTimeout: seconds });
  }

  override fail(error: unknown, scope: Scope): void {
    if (!this.interruption?.timedOut) return super.fail(error, scope);
    this.noticeInterrupt();
    this.#late = { error };
  }

  /** For an attempt that is not retried, whose own failure would be lost. */
  reportLateFailure(): void {
    if (this.#late) reportFailure(this.owner, this.#late.error, this);
  }
}

function pauseAfter(error: unknown, attempt: number, policy: Policy): number {
  const { delay, factor, maxDelay, jitter } = policy;
  const chosen = typeof delay === "function"
    ? delay(error, attempt)
    : undefined;
  if (chosen !== undefined) {
    if (typeof chosen === "number" && !Number.isNaN(chosen)) return chosen;
    const rule = "give a number of seconds or undefined";
    throw Object.assign(badArgument(ACTION, "delay", rule, chosen), {
      cause: error,
    });
  }
  const first = typeof delay === "function" ? FIRST_DELAY : delay;
  if (first <= 0) return 0;
  const full = Math.min(first * factor ** (attempt - 1), Math.max(maxDelay, 0));
  return full * (1 - jitter * Math.random());
}

function policyOf(options: RetryOptions): Policy {
  checkGroupOptions(ACTION, options, OPTIONS);
  const {
    attempts = 5,
    delay = FIRST_DELAY,
    factor = 2,
    maxDelay = 30,
    jitter = 1,
    timeout = Infinity,
    retryIf = () => true,
    onRetry = ignore,
  } = options;
  checkBound(ACTION, "attempts", attempts, 1);
  if (typeof delay !== "function") checkSeconds(ACTION, "delay", delay);
  if (!Number.isFinite(factor) || factor < 1) {
    throw badArgument(ACTION, "factor", "be a number of at least 1", factor);
  }
  checkSeconds(ACTION, "maxDelay", maxDelay);
  if (typeof jitter !== "number" || !(jitter >= 0 && jitter <= 1)) {
    throw badArgument(ACTION, "jitter", "be a number from 0 to 1", jitter);
  }
  checkSeconds(ACTION, "timeout", timeout);
  checkFunction(ACTION, "retryIf", retryIf);
  checkFunction(ACTION, "onRetry", onRetry);
  return {
    attempts,
    delay,
    factor,
    maxDelay,
    jitter,
    timeout,
    retryIf,
    onRetry,
  };
}
