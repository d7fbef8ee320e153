import { checkBound, checkFunction } from "../_core/check.ts";
import { Deferred, rejection } from "../_core/promise.ts";
import { currentScope, type Scope } from "../_core/scope.ts";
import { checkSource } from "../_core/source.ts";
import type { Receiver } from "../_pool/job.ts";
import { Pool } from "../_pool/pool.ts";
import { mapOnPool } from "../_pool/pool_map.ts";
import { Admission } from "./_admission.ts";
import type { TaskScheduler } from "./_task_scheduler.ts";
import {
  type MapOptions,
  mapSettings,
  type SubmitOptions,
  type TaskSettings,
  taskSettings,
} from "./executor_options.ts";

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
 * Runs tasks on a pool of threads: by priority, and then first in, first out.
 * `Executors` makes them.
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
 *
 * const negated: number[] = [];
 * for await (const n of pool.map([1, 2], (n) => -n)) negated.push(n);
 * assertEquals(negated, [-1, -2]);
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

  /** Whether `pause` is keeping tasks from starting. */
  get isPaused(): boolean {
    return this.#scheduler.isPaused;
  }

  /**
   * Gives the outcome of `code`. Interrupted while queued, the task leaves the
   * queue and rejects with `InterruptedError`. Once running, it keeps its thread
   * until it ends.
   */
  submit<T>(
    code: () => T | PromiseLike<T>,
    options?: SubmitOptions,
  ): Promise<T> {
    const result = new Deferred<T>();
    try {
      checkFunction("submit task", "code", code);
      const settings = taskSettings("submit task", options);
      this.#execute(code, result, currentScope(), settings);
    } catch (error) {
      return rejection(error);
    }
    return result.promise;
  }

  /** Like `submit` with no promise: a refusal is thrown, a failure goes to stderr. */
  run(code: () => unknown, options?: SubmitOptions): void {
    checkFunction("run task", "code", code);
    const settings = taskSettings("run task", options);
    this.#execute(code, undefined, currentScope(), settings);
  }

  /**
   * The results of `fn` on each element, in order unless `ordered` is `false`.
   * The source is read only as there is room, and not before the first result is
   * asked for. A failure, an interrupt, or leaving the loop, interrupts the tasks
   * in flight and closes the source.
   */
  map<T, R>(
    source: Iterable<T> | AsyncIterable<T>,
    fn: (element: T, index: number) => R | PromiseLike<R>,
    options?: MapOptions,
  ): AsyncIterableIterator<R> & AsyncDisposable {
    checkSource("map", "source", source);
    checkFunction("map", "fn", fn);
    const settings = mapSettings(options);
    // The map follows the signal for all its tasks.
    const ofTask = { signal: undefined, priority: settings.priority };
    return mapOnPool<T, R>(
      source,
      this.#scheduler,
      settings,
      (element, index, receiver, parent) =>
        this.#execute(() => fn(element, index), receiver, parent, ofTask),
    );
  }

  /**
   * Sets `size`, for a running `map` too. Growing starts queued tasks at once.
   * Shrinking interrupts none: no task starts until fewer than `size` run.
   */
  resize(size: number): void {
    checkBound("resize pool", "size", size, 1);
    this.#scheduler.resize(size);
  }

  /**
   * Starts no more tasks until `resume` or `shutdown`. Those that have a thread
   * go on, and new ones are queued. Does nothing after shutdown.
   */
  pause(): void {
    this.#scheduler.pause();
  }

  /** Ends a pause, however often `pause` was called. */
  resume(): void {
    this.#scheduler.resume();
  }

  #execute(
    code: () => unknown,
    receiver: Receiver | undefined,
    parent: Scope,
    settings: TaskSettings,
  ): void {
    const task = this.admission.admit(code, receiver, parent, settings);
    if (task !== undefined) this.#scheduler.accept(task);
  }
}
