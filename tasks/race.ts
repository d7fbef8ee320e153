import { badArgument, checkSeconds } from "../_core/check.ts";
import { currentScope } from "../_core/scope.ts";
import { Wait } from "../_core/wait.ts";
import { checkGroupOptions, listOf } from "./_arguments.ts";
import { runGroup } from "./_group.ts";
import type { GroupOptions } from "./options.ts";

const LOST = "another task has won";

/**
 * Runs the functions concurrently, and gives the first outcome, once the others
 * have been interrupted and have ended.
 *
 * A value that a loser still gives is dropped, so do not race `take` or `lock`.
 *
 * @example
 * ```ts
 * import { delay, race } from "@tinyts/utils";
 * import { assertEquals } from "@std/assert";
 *
 * const tortoise = () => delay(60, () => "tortoise");
 * const hare = () => delay(0.01, () => "hare");
 * assertEquals(await race([tortoise, hare]), "hare");
 * ```
 */
export function race<Code extends () => unknown>(
  codes: Iterable<Code>,
  options: GroupOptions = {},
): Promise<Awaited<ReturnType<Code>>> {
  let list: (() => unknown)[];
  const check = (): void => {
    checkGroupOptions("race", options);
    list = listOf("race", codes);
    if (list.length > 0) return;
    throw badArgument("race", "codes", "not be empty", codes);
  };
  return runGroup(options, check, (group) => {
    group.kind = "race";
    let isWon = false;
    for (const code of list) {
      group.spawn(code, {
        onValue: (value) => isWon ||= group.succeed(value, LOST),
        onError: (error, task) => isWon || group.fail(error, task),
      });
    }
  });
}

/**
 * Options of {@linkcode any}.
 *
 * @example
 * ```ts
 * import { any, type AnyOptions } from "@tinyts/utils/tasks";
 * import { assertEquals } from "@std/assert";
 *
 * const hedged: AnyOptions = { stagger: 0.2, totalTimeout: 5 };
 * assertEquals(await any([() => "near", () => "far"], hedged), "near");
 * ```
 */
export interface AnyOptions extends GroupOptions {
  /** Seconds from one start to the next, which comes at once when a task fails. */
  stagger?: number;
}

/**
 * Like {@linkcode race}, but gives the first value. If all fail, it rejects with
 * an `AggregateError` of their errors, in the order of `codes`.
 *
 * @example
 * ```ts
 * import { any } from "@tinyts/utils/tasks";
 * import { assertEquals } from "@std/assert";
 *
 * const primary = () => Promise.reject(new Error("down"));
 * const mirror = () => Promise.resolve("data");
 * assertEquals(await any([primary, mirror], { stagger: 60 }), "data");
 * ```
 */
export function any<Code extends () => unknown>(
  codes: Iterable<Code>,
  options: AnyOptions = {},
): Promise<Awaited<ReturnType<Code>>> {
  const action = "run any";
  let list: (() => unknown)[];
  let stagger: number;
  const check = (): void => {
    checkGroupOptions(action, options, ["stagger"]);
    ({ stagger = 0 } = options);
    checkSeconds(action, "stagger", stagger);
    list = listOf(action, codes);
  };
  return runGroup(options, check, async (group) => {
    group.kind = "race";
    const errors: unknown[] = [];
    const allFailed = (): Error =>
      new AggregateError(errors, "Every task failed");
    if (list.length === 0) throw allFailed();
    // Each failure lets one more task start before its time.
    let early = 0;
    let pause: Wait<void> | undefined;
    for (const [index, code] of list.entries()) {
      if (index > 0 && stagger > 0) {
        currentScope().check();
        if (early === 0) await (pause = pauseOf(stagger)).promise;
        early = Math.max(early - 1, 0);
      }
      group.spawn(code, {
        onValue: (value) => group.succeed(value, LOST),
        onError(error, task): void {
          const failures = group.collected.push(errors[index] = error);
          if (group.interrupted) return;
          if (failures === list.length) group.fail(allFailed(), task);
          early++;
          pause?.deliver();
        },
      });
    }
  });
}

function pauseOf(seconds: number): Wait<void> {
  const wait = new Wait<void>();
  wait.limitTo(seconds, () => wait.deliver());
  return wait;
}
