import { isPromiseLike } from "../_core/check.ts";
import { capture, type Captured, resume } from "../_core/context.ts";
import { amended, type Description } from "../_core/description.ts";
import { reportFailure } from "../_core/report.ts";
import { runIn } from "../_core/scope.ts";
import { afterTurn, turnIsDue } from "../_core/turn.ts";
import { Job, type Receiver } from "./job.ts";

/** The right to run, which a task releases before it gives its outcome. */
export interface Permit {
  release(): void;
}

/** A job that runs a closure in the async context of its submitter. */
export class Task extends Job<Task> {
  permit: Permit | undefined = undefined;
  // Both are dropped when used, or each task of a chain would keep the one that
  // submitted it.
  #context: Captured | undefined = capture(this);
  #code: (() => unknown) | undefined;
  #completion: Promise<void> | undefined = undefined;
  readonly #queue: { drop(task: Task): void };

  /** With no `receiver`, a failure goes to stderr. */
  constructor(
    queue: { drop(task: Task): void },
    code: () => unknown,
    receiver: Receiver | undefined,
    priority = 0,
  ) {
    super(
      receiver ?? {
        resolve() {},
        reject: (error) => reportFailure(this.owner, error, this),
      },
      priority,
    );
    this.#queue = queue;
    this.#code = code;
  }

  /** Runs the task in a microtask, after a turn of the event loop if one is due. */
  start(): void {
    if (turnIsDue()) afterTurn(() => resume(this, this.#context!));
    else resume(this, this.#context!);
  }

  run(): void {
    const code = this.#code!;
    this.#code = this.#context = undefined;
    let result: unknown;
    try {
      result = runIn(this, code);
      if (isPromiseLike(result)) {
        this.#completion = Promise.resolve(result).then(
          (value) => this.#release().succeed(value),
          (error) => this.#release().fail(error),
        );
        return;
      }
    } catch (error) {
      return this.#release().fail(error);
    }
    this.#release().succeed(result);
  }

  override describe(): Description | undefined {
    const job = super.describe();
    return amended(job, { kind: "task", completion: this.#completion });
  }

  override onInterrupt(): void {
    this.#queue.drop(this);
  }

  #release(): this {
    // Ended first: the pool reads the clock for its next task, which could time this one out.
    this.end();
    this.permit?.release();
    this.permit = this.#completion = undefined;
    return this;
  }
}
