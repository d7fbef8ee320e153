import { isPromiseLike } from "../_core/check.ts";
import { Deferred, type RejectOptions } from "../_core/promise.ts";
import { reportFailure } from "../_core/report.ts";
import { currentScope, runIn, type Scope } from "../_core/scope.ts";
import { afterTurn, turnIsDue } from "../_core/turn.ts";
import type { Receiver } from "../_pool/job.ts";
import { Task } from "../_pool/task.ts";
import type { TaskScheduler } from "./_task_scheduler.ts";
import { DEFAULTS, type TaskSettings } from "./executor_options.ts";

/** A rejection policy, with its executor filled in. */
type Policy = (task: () => Promise<void>) => unknown;

/** The way into an executor: makes tasks, and deals with those that it refuses. */
export class Admission {
  readonly #scheduler: TaskScheduler;
  readonly #policy: Policy | undefined;

  constructor(scheduler: TaskScheduler, policy: Policy | undefined) {
    this.#scheduler = scheduler;
    this.#policy = policy;
  }

  /**
   * Gives a task for the scheduler to accept, or `undefined` if it was
   * interrupted or went to the policy. Throws if it is refused with no policy.
   */
  admit(
    code: () => unknown,
    receiver: Receiver | undefined,
    parent: Scope,
    settings: TaskSettings = DEFAULTS,
  ): Task | undefined {
    const refusal = this.#scheduler.refusal();
    if (
      refusal === undefined || parent.isInterrupted() ||
      settings.signal?.aborted
    ) {
      return this.#open(code, receiver, parent, settings);
    }
    const error = (): Error => this.#scheduler.refusalError(refusal);
    const policy = this.#policy;
    if (policy === undefined) throw error();

    if (receiver !== undefined && turnIsDue()) receiver = afterATurn(receiver);
    const ended = new Deferred<void>();
    let isDecided = false;
    const runHere = (): Promise<void> => {
      if (isDecided) return ended.promise;
      isDecided = true;
      const task = this.#open(code, receiver, currentScope(), settings);
      if (task === undefined) ended.resolve();
      else {
        task.permit = { release: ended.resolve };
        task.run();
      }
      return ended.promise;
    };
    // With no promise to reject, the policy may keep the task for later.
    const giveUp = (error: unknown, options?: RejectOptions): void => {
      if (isDecided || receiver === undefined) {
        if (!options?.quiet) reportFailure(parent.owner, error);
        return;
      }
      isDecided = true;
      ended.resolve();
      receiver.reject(error, options);
    };
    const verdict = runIn(parent, () => policy(runHere));
    const discard = (): void => giveUp(error(), { quiet: true });
    if (isPromiseLike(verdict)) verdict.then(discard, giveUp);
    else discard();
  }

  #open(
    code: () => unknown,
    receiver: Receiver | undefined,
    parent: Scope,
    { signal, priority }: TaskSettings,
  ): Task | undefined {
    const task = new Task(this.#scheduler, code, receiver, priority);
    return task.enter(parent, signal) ? task : undefined;
  }
}

// A loop that retries a refused task must let the pool's own tasks get on.
function afterATurn(receiver: Receiver): Receiver {
  return {
    resolve: (value) => afterTurn(() => receiver.resolve(value)),
    reject: (error, options) =>
      afterTurn(() => receiver.reject(error, options)),
  };
}
