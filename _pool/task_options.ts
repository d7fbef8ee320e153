/**
 * Options of one task, or of all the tasks of a `map`.
 *
 * @example
 * ```ts
 * import { future, InterruptedError, type TaskOptions } from "@tinyts/utils";
 * import { assertRejects } from "@std/assert";
 *
 * const options: TaskOptions = { signal: AbortSignal.abort() };
 * await assertRejects(() => future(() => 1, options), InterruptedError);
 * ```
 */
export interface TaskOptions {
  /** Interrupts the work when it aborts. */
  signal?: AbortSignal;
}
