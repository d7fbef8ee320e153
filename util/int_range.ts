import { badArgument, checkInteger } from "../_core/check.ts";

/**
 * The integers `from`, `from + step`, ... up to and including `to`, or up to
 * but excluding `until`. `step` is 1 by default; a negative one counts down.
 */
export type IntRange =
  | { from: number; to: number; until?: undefined; step?: number }
  | { from: number; until: number; to?: undefined; step?: number };

const ACTION = "draw integer";

/** How many integers a range holds: from 1 to 2^53, or it is refused. */
export function countOf(range: IntRange): number {
  const { from, to, until, step = 1 } = range;
  checkInteger(ACTION, "from", from);
  checkInteger(ACTION, "step", step);
  if (step === 0) throw badArgument(ACTION, "step", "not be zero", step);
  if (to !== undefined && until !== undefined) {
    throw badArgument(ACTION, "until", "be left out when to is given", until);
  }
  const name = until === undefined ? "to" : "until";
  const end = until === undefined ? to : until;
  const direction = step > 0 ? 1 : -1;
  // An excluded end may lie one past the safe integers.
  const last = Number.isInteger(until) ? end - direction : end;
  if (!Number.isSafeInteger(last)) {
    throw badArgument(ACTION, name, "be a safe integer", end);
  }
  const span = (last - from) * direction;
  if (span < 0) {
    const rule = `leave a value in the range from ${from} by ${step}`;
    throw badArgument(ACTION, name, rule, end);
  }
  if (span >= 2 ** 53) {
    const rule = `keep the range from ${from} within 2^53 integers`;
    throw badArgument(ACTION, name, rule, end);
  }
  return Math.floor(span / Math.abs(step)) + 1;
}
