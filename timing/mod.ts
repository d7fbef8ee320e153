/**
 * Sleeping, measuring, and loops with a time budget. Durations are seconds.
 *
 * @module
 */
export { delay } from "./delay.ts";
export { getTime, type StartOptions } from "./get_time.ts";
export { pause } from "./pause.ts";
export { callFor, runFor, unfoldFor, type UnfoldStep } from "./run_for.ts";
export { sleep } from "./sleep.ts";
export { slow, type SlowOptions } from "./slow.ts";
export { timeIt, timeOf, zipWithDuration } from "./time_it.ts";
