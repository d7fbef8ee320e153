import {
  badArgument,
  checkBoolean,
  checkOptions,
  checkSignal,
} from "../_core/check.ts";
import type { TaskOptions } from "../_pool/task_options.ts";

/**
 * Options of one task of an executor.
 *
 * @example
 * ```ts
 * import { Executors, type SubmitOptions } from "@tinyts/utils/threads";
 * import { assertEquals } from "@std/assert";
 *
 * const urgent: SubmitOptions = { priority: 1 };
 * const order: string[] = [];
 * await using pool = Executors.newThreadPool(1);
 * pool.run(() => order.push("running"));
 * pool.run(() => order.push("queued"));
 * pool.run(() => order.push("urgent"), urgent);
 * await pool.awaitIdle();
 * assertEquals(order, ["running", "urgent", "queued"]);
 * ```
 */
export interface SubmitOptions extends TaskOptions {
  /** Of the queued tasks, the one with the greatest starts first. 0 by default. */
  priority?: number;
}

/**
 * Options of an executor's `map`. `priority` is that of each of its tasks.
 *
 * @example
 * ```ts
 * import { Executors, type MapOptions, pause } from "@tinyts/utils";
 * import { assertEquals } from "@std/assert";
 *
 * const asTheyCome: MapOptions = { ordered: false };
 * await using pool = Executors.newThreadPool(2);
 * const wait = (seconds: number) => pause(seconds).then(() => seconds);
 * await using results = pool.map([60, 0], wait, asTheyCome);
 * assertEquals((await results.next()).value, 0);
 * ```
 */
export interface MapOptions extends SubmitOptions {
  /** `false` gives the results as they come, not in the order of the source. */
  ordered?: boolean;
}

/** Checked options, in a copy that the caller can no longer change. */
export interface TaskSettings {
  readonly signal: AbortSignal | undefined;
  readonly priority: number;
}

export const DEFAULTS: TaskSettings = { signal: undefined, priority: 0 };

export function taskSettings(
  action: string,
  options: SubmitOptions | undefined,
  names: readonly string[] = ["signal", "priority"],
): TaskSettings {
  if (options === undefined) return DEFAULTS;
  checkOptions(action, options, names);
  const { signal, priority = 0 } = options;
  checkSignal(action, signal);
  if (typeof priority !== "number" || Number.isNaN(priority)) {
    throw badArgument(action, "priority", "be a number", priority);
  }
  return { signal, priority };
}

export function mapSettings(
  options: MapOptions = {},
): TaskSettings & { readonly ordered: boolean } {
  const names = ["signal", "priority", "ordered"];
  const settings = taskSettings("map", options, names);
  const { ordered = true } = options;
  checkBoolean("map", "ordered", ordered);
  return { ...settings, ordered };
}
