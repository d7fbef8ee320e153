import {
  checkFunction,
  checkOnlyOptions,
  checkString,
} from "../_core/check.ts";
import { IllegalStateError } from "../_core/errors.ts";
import { Deferred, rejection } from "../_core/promise.ts";
import { interruptedError } from "../_core/scope_errors.ts";
import { checkGroupOptions } from "./_arguments.ts";
import { type Group, runGroup } from "./_group.ts";
import type { ConcurrencyOptions } from "./options.ts";

/**
 * What {@linkcode taskGroup} gives its code.
 *
 * @example
 * ```ts
 * import { pause, type TaskGroup, taskGroup } from "@tinyts/utils";
 * import { assertEquals } from "@std/assert";
 *
 * function work(group: TaskGroup) {
 *   group.spawn(() => pause(60), { name: "heartbeat" });
 *   group.interrupt();
 *   return "done";
 * }
 * assertEquals(await taskGroup(work), "done");
 * ```
 */
export interface TaskGroup {
  /**
   * Starts a task of the group, after this has returned. The promise need not be
   * awaited, and catching its failure does not save the group. `name` shows in
   * dumps and reports.
   *
   * After an interrupt or a failure it runs nothing and rejects with
   * `InterruptedError`; after the group's end, with `IllegalStateError`.
   */
  spawn<T>(
    code: () => T | PromiseLike<T>,
    options?: { name?: string },
  ): Promise<T>;
  /** Interrupts the tasks, and not the group's own code. That is no failure. */
  interrupt(reason?: unknown): void;
}

/**
 * Runs `code`, waits for every task that is spawned in the group, and gives the
 * value of `code`.
 *
 * The first failure, of `code` or of a task, interrupts all the rest. The group
 * waits for them, and then rejects with that failure.
 *
 * @example
 * ```ts
 * import { pause, taskGroup } from "@tinyts/utils";
 * import { assertRejects } from "@std/assert";
 *
 * const work = taskGroup((group) => {
 *   group.spawn(() => pause(60)); // is interrupted by the next one
 *   group.spawn(() => JSON.parse("{"));
 * });
 * await assertRejects(() => work, SyntaxError);
 * ```
 */
export function taskGroup<T>(
  code: (group: TaskGroup) => T | PromiseLike<T>,
  options: ConcurrencyOptions = {},
): Promise<T> {
  const check = (): void => {
    checkFunction("run group", "code", code);
    checkGroupOptions("run group", options, ["concurrency"]);
  };
  return runGroup(options, check, (group) => code(handleOf(group)));
}

function handleOf(group: Group): TaskGroup {
  const action = "spawn task";
  let stopped: { reason: unknown } | undefined;
  return {
    spawn(code, options = {}): Promise<never> {
      const result = new Deferred<never>();
      try {
        checkFunction(action, "code", code);
        checkOnlyOptions(action, options, ["name"]);
        const { name } = options;
        if (name !== undefined) checkString(action, "name", name);
        if (group.isOver) {
          throw new IllegalStateError(`Cannot ${action}: its group has ended`);
        }
        if (stopped) throw interruptedError(stopped.reason);
        group.check();
        group.spawn(code, {
          awaitable: result,
          onValue: (value) => result.resolve(value as never),
          onError(error, task): void {
            group.fail(error, task);
            result.reject(error, { quiet: true });
          },
        }).label = name;
      } catch (error) {
        return rejection(error);
      }
      return result.promise;
    },
    interrupt(reason?: unknown): void {
      stopped ??= { reason };
      group.interruptTasks(reason);
    },
  };
}
