/**
 * Structured concurrency: groups, races, concurrent maps and retries. When one
 * of these calls settles, every function that it called has settled.
 *
 * @module
 */
export { all, allSettled } from "./all.ts";
export { asCompleted, type Completion } from "./as_completed.ts";
export { forEachConcurrent, mapConcurrent } from "./map_concurrent.ts";
export type {
  ConcurrencyOptions,
  ConcurrentMapOptions,
  GroupOptions,
  Progress,
} from "./options.ts";
export { any, type AnyOptions, race } from "./race.ts";
export { retry, type RetryOptions } from "./retry.ts";
export {
  type SingleFlight,
  singleFlight,
  type SingleFlightOptions,
} from "./single_flight.ts";
export { type TaskGroup, taskGroup } from "./task_group.ts";
