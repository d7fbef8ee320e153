import { isPromiseLike } from "../_core/check.ts";
import { capture, type Captured } from "../_core/context.ts";
import { reportFailure } from "../_core/report.ts";
import { runIn } from "../_core/scope.ts";
import { Job, type Receiver } from "../_pool/job.ts";

/** The place where a task runs, which it frees before it gives its outcome. */
export interface Permit {
  release(): void;
}

function runTask(task: Task): void {
  task.run();
}

/** A job that runs a closure in the async context of its submitter. */
export class Task extends Job<Task> {
  permit: Permit | undefined = undefined;
  readonly #context: Captured<Task> = capture(runTask);
  readonly #code: () => unknown;
  readonly #queue: { drop(task: Task): void };

  /** With no `receiver`, a failure goes to stderr. */
  constructor(
    queue: { drop(task: Task): void },
    code: () => unknown,
    receiver: Receiver | undefined,
  ) {
    super(
      receiver ?? {
        resolve() {},
        reject: (error) => reportFailure(this.owner, error, this.interrupted),
      },
    );
    this.#queue = queue;
    this.#code = code;
  }

  /** Runs the task in a microtask. */
  start(): void {
    this.#context.start(this);
  }

  run(): void {
    let result: unknown;
    try {
      result = runIn(this, this.#code);
      if (isPromiseLike(result)) {
        Promise.resolve(result).then(
          (value) => this.#finish(false, value),
          (error) => this.#finish(true, error),
        );
        return;
      }
    } catch (error) {
      return this.#finish(true, error);
    }
    this.#finish(false, result);
  }

  override onInterrupt(): void {
    this.#queue.drop(this);
  }

  #finish(failed: boolean, outcome: unknown): void {
    // Ended first: freeing the permit reads the clock, and must not expire this.
    this.end();
    this.permit?.release();
    this.permit = undefined;
    this.settle(failed, outcome);
  }
}
