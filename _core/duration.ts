import { badArgument, checkOptions, checkSeconds } from "./check.ts";
import { now, ROUNDING } from "./clock.ts";

export const START_OPTIONS = ["start"];

/** Checks a duration and its `start` option, and gives the seconds left of it. */
export function secondsLeft(
  action: string,
  seconds: number,
  options: { start?: number },
): number {
  checkSeconds(action, "seconds", seconds);
  checkOptions(action, options, START_OPTIONS);
  const { start } = options;
  if (start === undefined) return seconds;
  if (!Number.isFinite(start)) {
    throw badArgument(action, "start", "be a value of getTime()", start);
  }
  const left = (start + Math.max(seconds, 0)) * 1000 - now();
  return left > ROUNDING ? left / 1000 : 0;
}
