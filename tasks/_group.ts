// The one mechanism under `taskGroup`, `all`, `race` and their relatives.
import {
  amended,
  type Awaitable,
  type Description,
} from "../_core/description.ts";
import { List } from "../_core/list.ts";
import { Deferred, isInterruption, rejection } from "../_core/promise.ts";
import { reportFailure } from "../_core/report.ts";
import { currentOwner, currentScope, Scope } from "../_core/scope.ts";
import { interruptedError } from "../_core/scope_errors.ts";
import type { JobPool } from "../_pool/job.ts";
import { Task } from "../_pool/task.ts";
import type { ConcurrencyOptions } from "./options.ts";

/** What becomes of one task's outcome. Neither may throw. */
export interface Handlers {
  onValue(value: unknown, task: Scope): void;
  /** Without it, a failure is the group's. */
  onError?(error: unknown, task: Scope): void;
  /** The promise that they settle, if any. */
  readonly awaitable?: Awaitable;
}

/**
 * Runs `code`, which spawns the tasks, and gives its value once all have ended.
 * `check` throws if an argument is bad.
 */
export function runGroup<T>(
  options: ConcurrencyOptions,
  check: () => void,
  code: (group: Group) => unknown,
): Promise<T> {
  try {
    check();
    return new Group(options).run(code) as Promise<T>;
  } catch (error) {
    return rejection(error);
  }
}

/** The scope around some tasks. It gives its outcome when the last has ended. */
export class Group extends Scope implements JobPool {
  /** Called when the last task has ended, before the outcome is given. */
  onEnd: (() => void) | undefined = undefined;
  /** Failures that are kept for the outcome, and reported if there is none. */
  readonly collected: unknown[] = [];
  /** What a dump calls it. A race ends with its first task, and a map's code is shared. */
  kind: "group" | "race" | "map" = "group";
  readonly #concurrency: number;
  // Dropped at the end, since code that outlives the group keeps the group.
  #result: Deferred<unknown> | undefined = new Deferred();
  #value: unknown = undefined;
  // An outcome that came before the end, and so interrupted the rest.
  #outcome: PromiseSettledResult<unknown> | undefined = undefined;
  #isCodeRunning = true;
  // Tasks are queued only while `#concurrency` are running.
  readonly #running = new Set<Task>();
  readonly #queue = new List<Task>();
  // Spawned tasks whose handlers have not been called.
  #unsettled = 0;
  // One error often reaches several tasks, and is told only once.
  #told: Set<unknown> | undefined = undefined;

  constructor(options: ConcurrencyOptions) {
    super(currentOwner());
    this.#concurrency = options.concurrency ?? Infinity;
    this.open(currentScope(), options.signal);
    this.limitTo(options.totalTimeout ?? Infinity);
  }

  // What a finished task leaves behind, such as a response's body, must not be
  // interrupted with the tasks that are no longer needed.
  protected override get heir(): Scope {
    return this.parent!;
  }

  /** Whether its last task has ended. */
  get isOver(): boolean {
    return this.#result === undefined;
  }

  get title(): string {
    return "group";
  }

  get waiters(): "stuck" {
    return "stuck";
  }

  holders(): Task[] {
    return [...this.#running];
  }

  onSettled(): void {}

  override describe(): Description | undefined {
    return amended(super.describe(), {
      kind: this.kind,
      result: this.#result,
      awaitsMembers: true,
    });
  }

  /** Runs the group's own code at once, in a scope of its own. */
  run(code: (group: Group) => unknown): Promise<unknown> {
    const { promise } = this.#result!;
    const onEnd = (): void => {
      this.#isCodeRunning = false;
      this.#endIfIdle();
    };
    const task: Task = new OwnCode(this, () => code(this), {
      resolve: (value) => (this.#value = value, onEnd()),
      reject: (error) => (this.fail(error, task), onEnd()),
    });
    if (task.enter(this, undefined)) task.run();
    return promise;
  }

  /** Runs `code` in a scope of its own, after this has returned. */
  spawn(code: () => unknown, handlers: Handlers): Task {
    const task: Task = new Task(this, code, {
      awaitable: handlers.awaitable,
      resolve: (value) => {
        handlers.onValue(value, task);
        this.#onTaskEnd(task);
      },
      reject: (error) => {
        this.noticeInterrupt();
        if (handlers.onError) handlers.onError(error, task);
        else this.fail(error, task);
        this.#onTaskEnd(task);
      },
    });
    task.owner = this.owner;
    task.pool = this;
    this.#unsettled++;
    if (task.enter(this, undefined)) {
      task.isQueued = true;
      this.#queue.push(task);
      this.#startQueued();
    }
    return task;
  }

  /** Interrupts the tasks, and not the group's own code. */
  interruptTasks(reason: unknown): void {
    Scope.interruptAll([...this.#running, ...this.#queue.toArray()], reason);
  }

  /** Makes `value` the outcome and interrupts the rest, unless it is too late. */
  succeed(value: unknown, reason: string): boolean {
    if (this.#outcome !== undefined || this.#isCutShort) return false;
    this.#outcome = { status: "fulfilled", value };
    this.interrupt(reason);
    return true;
  }

  /**
   * Makes a failure of code in `scope` the outcome, and interrupts the rest. If
   * it is too late for that, the failure is reported.
   */
  fail(error: unknown, scope: Scope): void {
    this.noticeInterrupt();
    if (scope.interrupted && isInterruption(error, scope)) return;
    const isNews = !(this.#told ??= new Set()).has(error);
    this.#told.add(error);
    if (!this.interrupted) {
      this.#outcome = { status: "rejected", reason: error };
      this.interrupt(error);
    } else if (isNews) reportFailure(this.owner, error, scope);
  }

  /** Called by a task that is interrupted. One that has not started never will. */
  drop(task: Task): void {
    if (!task.isQueued) return;
    this.#unqueue(task);
    task.fail(interruptedError(task.reason));
  }

  // An interrupt decides the outcome, unless the tasks' results hold an item or
  // a permit that was taken just before it, and no task has been told of it.
  get #isCutShort(): boolean {
    return this.interrupted &&
      (this.interruption!.isNoticed || !this.hasResultInFlight);
  }

  #unqueue(task: Task): void {
    task.isQueued = false;
    this.#queue.remove(task);
  }

  #startQueued(): void {
    while (this.#running.size < this.#concurrency) {
      const task = this.#queue.first;
      // One that is interrupted or out of time is about to be dropped.
      if (task === undefined || task.isInterrupted()) return;
      this.#unqueue(task);
      this.#running.add(task);
      task.start();
    }
  }

  #onTaskEnd(task: Task): void {
    if (this.#running.delete(task)) this.#startQueued();
    this.#unsettled--;
    this.#endIfIdle();
  }

  #endIfIdle(): void {
    if (this.#isCodeRunning || this.#unsettled > 0) return;
    const result = this.#result!;
    const outcome = this.#outcome;
    if (outcome?.status === "rejected") result.reject(outcome.reason);
    else if (outcome !== undefined) result.resolve(outcome.value);
    else if (!this.#isCutShort) result.resolve(this.#value);
    else {
      const { reason, timedOut } = this.interruption!;
      this.noticeInterrupt();
      for (const error of this.collected) this.fail(error, this);
      result.reject(timedOut ? reason : interruptedError(reason), {
        quiet: true,
      });
    }
    this.end();
    this.onEnd?.();
    this.collected.length = 0;
    this.#result = this.#value = this.#outcome = undefined;
    this.#told = this.onEnd = undefined;
  }
}

/** The code of a group has no line of its own in a dump. */
class OwnCode extends Task {
  override describe(): Description | undefined {
    const isShared = this.parent instanceof Group && this.parent.kind === "map";
    return amended(super.describe(), {
      kind: undefined,
      isShared,
      awaitsMembers: isShared,
    });
  }
}
