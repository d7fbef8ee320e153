import {
  amended,
  type Description,
  type Owner,
  titleOf,
} from "../_core/description.ts";
import {
  IllegalStateError,
  InterruptedError,
  TimeoutError,
} from "../_core/errors.ts";
import { isInterruption, ready } from "../_core/promise.ts";
import { reportFailure, runReporting } from "../_core/report.ts";
import { currentScope, runIn, Scope } from "../_core/scope.ts";
import { WaitQueue } from "../_core/wait_queue.ts";
import { Family } from "./_family.ts";

export interface ThreadSettings {
  readonly name: string;
  readonly daemon: boolean;
  readonly waitForChildren: boolean;
  readonly signal: AbortSignal | undefined;
  readonly onError: ((error: unknown) => unknown) | undefined;
}

/** What a joiner waits for: the value or error, or just the end. */
type Joining = "outcome" | "end";

class ThreadScope extends Scope {
  completion: Promise<void> | undefined = undefined;

  override get isTask(): boolean {
    return true;
  }

  // A pool's thread is not shown: its task is.
  override describe(): Description | undefined {
    const { completion, owner } = this;
    const scope = completion && owner.target === this
      ? super.describe()
      : undefined;
    return amended(scope, { kind: "thread", name: owner.name, completion });
  }
}

/** The inside of a `Thread`, which pools can reach and users cannot. */
export class ThreadState implements Owner {
  readonly name: string;
  isDaemon: boolean;
  phase: "new" | "alive" | "ended" = "new";
  /** What `interrupt` hits: for a pool's thread, its present task if any. */
  target: Scope | undefined;
  /** Stands in for `target`, which a thread that has ended no longer keeps. */
  endedInterrupted = false;
  /** Lets a pool know that its thread has ended. */
  onEnd: (() => void) | undefined;
  /** The public `Thread`. */
  readonly handle: object;

  #code: (() => unknown) | undefined;
  readonly #settings: ThreadSettings;
  // Dropped at the end. It leads to the thread that started this one.
  #scope: ThreadScope | undefined;
  #outcome: PromiseSettledResult<unknown> | undefined;
  #joiners: WaitQueue<Joining, unknown> | undefined;

  constructor(handle: object, code: () => unknown, settings: ThreadSettings) {
    this.handle = handle;
    this.name = settings.name;
    this.isDaemon = settings.daemon;
    this.#code = code;
    this.#settings = settings;
    this.target = this.#scope = new ThreadScope(this);
  }

  start(): void {
    if (this.phase !== "new") {
      throw this.refuse("start", "it was started before");
    }
    this.phase = "alive";
    this.#scope!.open(currentScope(), this.#settings.signal);
    const family = Family.nearest();
    family?.enter();
    this.#scope!.completion = Promise.resolve().then(() => this.#run()).then(
      (value) => this.#end({ status: "fulfilled", value }, family),
      (reason) => this.#end({ status: "rejected", reason }, family),
    );
  }

  join(): Promise<unknown> {
    if (this.phase === "new") throw this.refuse("join", "it is not started");
    if (this.phase === "alive") return this.#wait("outcome", Infinity);
    const outcome = this.#outcome!;
    if (outcome.status === "rejected") throw outcome.reason;
    return ready(outcome.value);
  }

  joined(seconds: number): Promise<boolean> {
    if (this.phase !== "alive") return ready(true);
    return this.#wait("end", seconds) as Promise<boolean>;
  }

  refuse(verb: string, why: string): IllegalStateError {
    return new IllegalStateError(
      `Cannot ${verb} thread "${this.name}": ${why}`,
    );
  }

  #wait(joining: Joining, seconds: number): Promise<unknown> {
    this.#joiners ??= new WaitQueue<Joining, unknown>({
      resource: {
        title: titleOf("thread", this.name),
        waiters: "stuck",
        holders: () => this.target ? [this.target] : [],
      },
      timeoutResult: false,
    });
    return this.#joiners.wait(joining, seconds);
  }

  #run(): unknown {
    const code = this.#code!;
    this.#code = undefined;
    return runIn(
      this.#scope!,
      this.#settings.waitForChildren ? () => new Family().run(code) : code,
    );
  }

  #end(
    outcome: PromiseSettledResult<unknown>,
    family: Family | undefined,
  ): void {
    this.phase = "ended";
    const failed = outcome.status === "rejected";
    this.#outcome = outcome;
    const scope = this.#scope!;
    scope.end();
    this.#scope = scope.completion = undefined;
    if (failed) releaseFrames(outcome.reason);
    if (this.target === scope) {
      this.endedInterrupted = scope.interrupted;
      this.target = undefined;
    }
    let received = false;
    for (let joiner; (joiner = this.#joiners?.shift());) {
      received ||= joiner.request === "outcome";
      if (joiner.request === "end") joiner.succeed(true);
      else if (failed) joiner.fail(outcome.reason);
      else joiner.succeed(outcome.value);
    }
    if (failed && !received) this.#report(outcome.reason, scope);
    family?.leave();
    this.onEnd?.();
  }

  #report(error: unknown, scope: Scope): void {
    if (isInterruption(error, scope)) return;
    const { onError } = this.#settings;
    if (onError === undefined) reportFailure(this, error);
    else runIn(scope, () => runReporting(this, () => onError(error)));
  }
}

// An error keeps the `this` of every frame in its stack. That can be a scope of
// the thread before this one, whose error keeps the one before, and so on. Node
// lets go when the stack is read; Deno only when a new one takes its place.
function releaseFrames(error: unknown): void {
  if (error instanceof InterruptedError || error instanceof TimeoutError) {
    const { stack } = error;
    // No frame is of this function, so the new stack is empty.
    Error.captureStackTrace(error, TimeoutError);
    if (error.stack !== stack) error.stack = stack;
    releaseFrames(error.cause);
  }
}
