import { checkFunction, checkOptions, checkSignal } from "../_core/check.ts";
import { Deferred, rejection } from "../_core/promise.ts";
import { currentScope, type Scope } from "../_core/scope.ts";
import { checkSource } from "../_core/source.ts";
import type { Receiver } from "../_pool/job.ts";
import { mapInOrder } from "../_pool/ordered_map.ts";
import { Pool } from "../_pool/pool.ts";
import type { TaskOptions } from "../_pool/task_options.ts";
import { Admission } from "./_admission.ts";
import type { TaskScheduler } from "./_task_scheduler.ts";

/**
 * Decides what becomes of a task that comes after shutdown or to a full queue.
 * Calling `task` runs it there and then, and gives a promise of its end.
 *
 * A `submit` rejects with `RejectedExecutionError` unless the policy has called
 * `task` by the time it returns, or by the time its promise settles.
 *
 * @example
 * ```ts
 * import { Executors, type RejectionPolicy } from "@tinyts/utils/threads";
 * import { assertEquals } from "@std/assert";
 *
 * const callerRuns: RejectionPolicy = (task) => task();
 * const pool = Executors.withRejectionPolicy(callerRuns).newThreadPool(1);
 * pool.shutdown();
 * assertEquals(await pool.submit(() => "done anyway"), "done anyway");
 * ```
 */
export type RejectionPolicy = (
  task: () => Promise<void>,
  executor: Executor,
) => unknown;

/**
 * Runs tasks on a pool of threads, first in, first out. `Executors` makes them.
 *
 * A task is interrupted with the scope that submitted it, and sees the
 * submitter's async context.
 *
 * @example
 * ```ts
 * import { Executors } from "@tinyts/utils/threads";
 * import { assertEquals } from "@std/assert";
 *
 * await using pool = Executors.newThreadPool(4);
 * assertEquals(await pool.submit(() => 6 * 7), 42);
 * assertEquals(await Array.fromAsync(pool.map([1, 2], (n) => -n)), [-1, -2]);
 * ```
 */
export class Executor extends Pool {
  readonly #scheduler: TaskScheduler;
  /** @ignore */
  protected readonly admission: Admission;

  /** @ignore */
  constructor(scheduler: TaskScheduler, policy: RejectionPolicy | undefined) {
    super(scheduler);
    this.#scheduler = scheduler;
    this.admission = new Admission(
      scheduler,
      policy && ((task) => policy(task, this)),
    );
  }

  /**
   * Gives the outcome of `code`. Interrupted while queued, the task leaves the
   * queue and rejects with `InterruptedError`. Once running, it keeps its thread
   * until it ends.
   */
  submit<T>(code: () => T | PromiseLike<T>, options?: TaskOptions): Promise<T> {
    const result = new Deferred<T>();
    try {
      const signal = checkTask("submit task", "code", code, options);
      this.#execute(code, result, currentScope(), signal);
    } catch (error) {
      return rejection(error);
    }
    return result.promise;
  }

  /** Like `submit` with no promise: a refusal is thrown, a failure goes to stderr. */
  run(code: () => unknown, options?: TaskOptions): void {
    const signal = checkTask("run task", "code", code, options);
    this.#execute(code, undefined, currentScope(), signal);
  }

  /**
   * The results of `fn` on each element, in order. The source is read only as
   * there is room, and not before the first result is asked for. A failure, an
   * interrupt, or leaving the loop, interrupts the tasks in flight and closes
   * the source.
   */
  map<T, R>(
    source: Iterable<T> | AsyncIterable<T>,
    fn: (element: T, index: number) => R | PromiseLike<R>,
    options?: TaskOptions,
  ): AsyncIterableIterator<R> & AsyncDisposable {
    checkSource("map", "source", source);
    const signal = checkTask("map", "fn", fn, options);
    return mapInOrder<T, R>(
      source,
      this.#scheduler.size,
      signal,
      (element, index, receiver, parent) =>
        this.#execute(() => fn(element, index), receiver, parent, undefined),
    );
  }

  #execute(
    code: () => unknown,
    receiver: Receiver | undefined,
    parent: Scope,
    signal: AbortSignal | undefined,
  ): void {
    const task = this.admission.admit(code, receiver, parent, signal);
    if (task !== undefined) this.#scheduler.accept(task);
  }
}

function checkTask(
  action: string,
  name: string,
  code: unknown,
  options: TaskOptions | undefined,
): AbortSignal | undefined {
  checkFunction(action, name, code);
  if (options === undefined) return undefined;
  checkOptions(action, options, ["signal"]);
  checkSignal(action, options.signal);
  return options.signal;
}
