import { badArgument } from "../_core/check.ts";
import { loopFor } from "./_loop_for.ts";

/** Repeats async `step` while it gives `true`, for `seconds` at most. */
export function runFor(
  seconds: number,
  step: () => PromiseLike<boolean>,
): Promise<boolean>;
/**
 * Repeats `step` while it returns `true`. Gives `true` if it finished, and
 * `false` if `seconds` ran out first.
 *
 * A step is never cut short. None runs for a negative time, and one for zero.
 * An interrupt gives `InterruptedError` before the next step.
 *
 * @example
 * ```ts
 * import { runFor } from "@tinyts/utils/timing";
 * import { assert, assertFalse } from "@std/assert";
 *
 * let left = 3;
 * assert(runFor(60, () => --left > 0));
 * assertFalse(runFor(0.01, () => true));
 * ```
 */
export function runFor(seconds: number, step: () => boolean): boolean;
/** Repeats async `step` on a state, from `start`, until it gives `undefined`. */
export function runFor<S>(
  seconds: number,
  start: S,
  step: (state: S) => PromiseLike<S | undefined>,
): Promise<boolean>;
/** Repeats `step` on a state, from `start`, until it returns `undefined`. */
export function runFor<S>(
  seconds: number,
  start: S,
  step: (state: S) => S | undefined,
): boolean;
export function runFor(seconds: number, ...args: unknown[]): unknown {
  const hasState = args.length > 1;
  const step = args[hasState ? 1 : 0] as (state?: unknown) => unknown;
  let state = args[0];
  return loopFor(seconds, step, {
    step: () => hasState ? step(state) : step(),
    accept: (next) => hasState ? (state = next) !== undefined : Boolean(next),
    result: (finished) => finished,
  });
}

/** Collects the states that async `step` gives, for `seconds` at most. */
export function callFor<S>(
  seconds: number,
  start: S,
  step: (state: S) => PromiseLike<S | undefined>,
): Promise<[states: S[], finished: boolean]>;
/**
 * Like {@linkcode runFor} with a state, but also returns the states that `step`
 * produced. `start` is not among them.
 *
 * @example
 * ```ts
 * import { callFor } from "@tinyts/utils/timing";
 * import { assertEquals } from "@std/assert";
 *
 * const halves = callFor(60, 8, (n) => n > 1 ? n / 2 : undefined);
 * assertEquals(halves, [[4, 2, 1], true]);
 * ```
 */
export function callFor<S>(
  seconds: number,
  start: S,
  step: (state: S) => S | undefined,
): [states: S[], finished: boolean];
export function callFor<S>(
  seconds: number,
  state: S,
  step: (state: S) => unknown,
): unknown {
  const states: S[] = [];
  return loopFor<S | undefined>(seconds, step, {
    step: () => step(state),
    accept(next) {
      if (next !== undefined) states.push(state = next);
      return next !== undefined;
    },
    result: (finished) => [states, finished],
  });
}

/**
 * What a step of {@linkcode unfoldFor} gives: a value and the next state, a
 * last value, or `undefined` to finish with no more values.
 *
 * @example
 * ```ts
 * import { unfoldFor, type UnfoldStep } from "@tinyts/utils/timing";
 * import { assertEquals } from "@std/assert";
 *
 * const step = (n: number): UnfoldStep<string, number> =>
 *   n > 0 ? [`${n}`, n - 1] : ["go"];
 * assertEquals(unfoldFor(60, 2, step), [["2", "1", "go"], true]);
 * ```
 */
export type UnfoldStep<T, S> =
  | readonly [value: T, next: S]
  | readonly [lastValue: T]
  | undefined;

/**
 * Like {@linkcode callFor}, where the values to collect are not the states. An
 * async `step` makes the result a promise.
 *
 * @example
 * ```ts
 * import { unfoldFor } from "@tinyts/utils/timing";
 * import { assertEquals } from "@std/assert";
 *
 * const squares = unfoldFor(60, 1, (n) => n <= 3 ? [n * n, n + 1] : undefined);
 * assertEquals(squares, [[1, 4, 9], true]);
 * ```
 */
export function unfoldFor<
  S,
  Step extends
    | UnfoldStep<unknown, unknown>
    | PromiseLike<UnfoldStep<unknown, unknown>>,
>(
  seconds: number,
  start: S,
  // The second half lets `step` widen a literal `start`.
  step:
    & ((state: S) => Step)
    & ((
      state: S,
    ) => UnfoldStep<unknown, S> | PromiseLike<UnfoldStep<unknown, S>>),
): [Step] extends [UnfoldStep<unknown, unknown>]
  ? [values: NonNullable<Step>[0][], finished: boolean]
  : Promise<
    [
      values: Extract<Awaited<Step>, readonly unknown[]>[0][],
      finished: boolean,
    ]
  >;
export function unfoldFor<T, S>(
  seconds: number,
  state: S,
  step: (state: S) => unknown,
): unknown {
  const values: T[] = [];
  return loopFor<UnfoldStep<T, S>>(seconds, step, {
    step: () => step(state),
    accept(next) {
      if (next === undefined) return false;
      if (!Array.isArray(next) || (next.length !== 1 && next.length !== 2)) {
        const rule = "give [value, next], [lastValue] or undefined";
        throw badArgument("run loop", "step", rule, next);
      }
      values.push(next[0]);
      state = next[1] as S;
      return next.length === 2;
    },
    result: (finished) => [values, finished],
  });
}
