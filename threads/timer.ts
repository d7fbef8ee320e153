import { checkFunction, checkSeconds } from "../_core/check.ts";
import { now } from "../_core/clock.ts";
import { Deferred, rejection } from "../_core/promise.ts";
import { reportFailure } from "../_core/report.ts";
import { currentScope } from "../_core/scope.ts";
import type { Receiver } from "../_pool/job.ts";
import type { Task } from "../_pool/task.ts";
import type { TimerScheduler } from "./_timer_scheduler.ts";
import { Executor, type RejectionPolicy } from "./executor.ts";

/**
 * The handle of a delayed or repeating task. Disposing of it cancels.
 *
 * @example
 * ```ts
 * import { Executors, type ScheduledTask } from "@tinyts/utils/threads";
 * import { assertEquals } from "@std/assert";
 *
 * await using timer = Executors.newTimer();
 * const reminder: ScheduledTask = timer.runAfter(3600, () => console.log("tea"));
 * reminder.cancel();
 * assertEquals(timer.queuedCount, 0);
 * ```
 */
export interface ScheduledTask extends Disposable {
  /** Prevents every run that has not begun. One that has goes on to its end. */
  cancel(): void;
}

const ACTION = "schedule task";

/**
 * An executor that can also run tasks later, or again and again.
 *
 * A task is cancelled with the scope that scheduled it, and a failure ends a
 * repeating one. After `shutdown`, delayed tasks still run and repeating ones
 * stop.
 *
 * @example
 * ```ts
 * import { CountDownLatch, Executors } from "@tinyts/utils/threads";
 * import { assert } from "@std/assert";
 *
 * await using timer = Executors.newTimer();
 * const ticks = new CountDownLatch(3);
 * timer.runAtFixedRate(0, 0.01, () => ticks.countDown());
 * assert(await ticks.await(60));
 * ```
 */
export class Timer extends Executor {
  readonly #scheduler: TimerScheduler;

  /** @ignore */
  constructor(scheduler: TimerScheduler, policy: RejectionPolicy | undefined) {
    super(scheduler, policy);
    this.#scheduler = scheduler;
  }

  /** Runs `code` after `seconds`, and gives its outcome. */
  schedule<T>(seconds: number, code: () => T | PromiseLike<T>): Promise<T> {
    const result = new Deferred<T>();
    try {
      checkSeconds(ACTION, "seconds", seconds);
      this.#after(seconds, code, result);
    } catch (error) {
      return rejection(error);
    }
    return result.promise;
  }

  /** Runs `code` after `seconds`. A failure goes to stderr. */
  runAfter(seconds: number, code: () => unknown): ScheduledTask {
    checkSeconds(ACTION, "seconds", seconds);
    return this.#repeat(seconds, code, undefined);
  }

  /**
   * Runs `code` after `initialDelay`, and then every `period`, without drift.
   * Runs never overlap: those that a slow one makes it miss are skipped.
   */
  runAtFixedRate(
    initialDelay: number,
    period: number,
    code: () => unknown,
  ): ScheduledTask {
    checkSeconds(ACTION, "initialDelay", initialDelay);
    checkSeconds(ACTION, "period", period);
    const first = now() / 1000 + Math.max(initialDelay, 0);
    let beat = 0;
    return this.#repeat(initialDelay, code, () => {
      if (period <= 0) return 0;
      const elapsed = now() / 1000 - first;
      // A run that ends on the beat, give or take rounding, has not missed it.
      beat = Math.max(beat + 1, Math.ceil((elapsed - 1e-9) / period));
      return beat * period - elapsed;
    });
  }

  /** Runs `code` after `initialDelay`, and again `delay` after each run has ended. */
  runWithFixedDelay(
    initialDelay: number,
    delay: number,
    code: () => unknown,
  ): ScheduledTask {
    checkSeconds(ACTION, "initialDelay", initialDelay);
    checkSeconds(ACTION, "delay", delay);
    return this.#repeat(initialDelay, code, () => delay);
  }

  #after(
    seconds: number,
    code: () => unknown,
    receiver: Receiver | undefined,
  ): Task | undefined {
    checkFunction(ACTION, "code", code);
    const task = this.admission.admit(code, receiver, currentScope());
    if (task !== undefined) this.#scheduler.acceptAfter(seconds, task);
    return task;
  }

  // Each run is a task, scheduled when the last one ends and in its context.
  #repeat(
    initialDelay: number,
    code: () => unknown,
    nextDelay: (() => number) | undefined,
  ): ScheduledTask {
    checkFunction(ACTION, "code", code);
    const { repeating } = this.#scheduler;
    let task: Task | undefined;
    let isRunning = false;
    let isCancelled = false;
    const cancel = (): void => {
      isCancelled = true;
      repeating.delete(cancel);
      if (!isRunning) task?.interrupt("it was cancelled");
    };
    const runOnce = (): unknown => {
      if (isCancelled) return;
      isRunning = true;
      return code();
    };
    const receiver: Receiver = {
      resolve: () => {
        isRunning = false;
        if (repeating.has(cancel)) {
          task = this.#after(nextDelay!(), runOnce, receiver);
        }
      },
      reject: (error) => {
        repeating.delete(cancel);
        if (task) reportFailure(task.owner, error, task);
      },
    };
    const repeats = nextDelay !== undefined && !this.isShutdown;
    if (repeats) repeating.add(cancel);
    task = this.#after(initialDelay, runOnce, repeats ? receiver : undefined);
    return { cancel, [Symbol.dispose]: cancel };
  }
}
