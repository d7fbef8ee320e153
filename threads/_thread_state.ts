import {
  IllegalStateError,
  InterruptedError,
  TimeoutError,
} from "../_core/errors.ts";
import { isInterruption, ready } from "../_core/promise.ts";
import { reportFailure, runReporting } from "../_core/report.ts";
import { currentScope, type Owner, runIn, Scope } from "../_core/scope.ts";
import { WaitQueue } from "../_core/wait_queue.ts";
import { Family } from "./_family.ts";

export interface ThreadSettings {
  readonly name: string;
  readonly daemon: boolean;
  readonly waitForChildren: boolean;
  readonly signal: AbortSignal | undefined;
  readonly onError: ((error: unknown) => unknown) | undefined;
}

/** The inside of a `Thread`, which pools can reach and users cannot. */
export class ThreadState implements Owner {
  readonly name: string;
  isDaemon: boolean;
  phase: "new" | "alive" | "ended" = "new";
  /** What `interrupt` hits: for a pool's thread, its present task if any. */
  target: Scope | undefined;
  /** Lets a pool know that its thread has ended. */
  onEnd: (() => void) | undefined;
  /** The public `Thread`. */
  readonly handle: object;

  #code: (() => unknown) | undefined;
  readonly #settings: ThreadSettings;
  // Dropped at the end. It leads to the thread that started this one.
  #scope: Scope | undefined;
  #failed = false;
  #outcome: unknown;
  // A request says whether its waiter wants the outcome, or just the end.
  #joiners: WaitQueue<boolean, unknown> | undefined;

  constructor(handle: object, code: () => unknown, settings: ThreadSettings) {
    this.handle = handle;
    this.name = settings.name;
    this.isDaemon = settings.daemon;
    this.#code = code;
    this.#settings = settings;
    this.target = this.#scope = new Scope(this);
  }

  start(): void {
    if (this.phase !== "new") {
      throw this.refuse("start", "it was started before");
    }
    this.phase = "alive";
    this.#scope!.open(currentScope(), this.#settings.signal);
    const family = Family.nearest();
    family?.enter();
    Promise.resolve().then(() => this.#run()).then(
      (value) => this.#end(false, value, family),
      (error) => this.#end(true, error, family),
    );
  }

  join(): Promise<unknown> {
    if (this.phase === "new") throw this.refuse("join", "it is not started");
    if (this.phase === "alive") return this.#wait(true, Infinity);
    if (this.#failed) throw this.#outcome;
    return ready(this.#outcome);
  }

  joined(seconds: number): Promise<boolean> {
    if (this.phase !== "alive") return ready(true);
    return this.#wait(false, seconds) as Promise<boolean>;
  }

  refuse(verb: string, why: string): IllegalStateError {
    return new IllegalStateError(
      `Cannot ${verb} thread "${this.name}": ${why}`,
    );
  }

  #wait(wantsOutcome: boolean, seconds: number): Promise<unknown> {
    this.#joiners ??= new WaitQueue<boolean, unknown>({ timeoutResult: false });
    return this.#joiners.wait(wantsOutcome, seconds);
  }

  #run(): unknown {
    const code = this.#code!;
    this.#code = undefined;
    return runIn(
      this.#scope!,
      this.#settings.waitForChildren ? () => new Family().run(code) : code,
    );
  }

  #end(failed: boolean, outcome: unknown, family: Family | undefined): void {
    this.phase = "ended";
    this.#failed = failed;
    this.#outcome = outcome;
    const scope = this.#scope!;
    scope.end();
    this.#scope = undefined;
    releaseFrames(scope.reason);
    if (failed) releaseFrames(outcome);
    if (this.target === scope && !scope.interrupted) this.target = undefined;
    let received = false;
    for (let joiner; (joiner = this.#joiners?.shift());) {
      received ||= joiner.request;
      if (!joiner.request) joiner.succeed(true);
      else if (failed) joiner.fail(outcome);
      else joiner.succeed(outcome);
    }
    if (failed && !received) this.#report(outcome, scope);
    family?.leave();
    this.onEnd?.();
  }

  #report(error: unknown, scope: Scope): void {
    if (isInterruption(error, scope.interrupted)) return;
    const { onError } = this.#settings;
    if (onError === undefined) reportFailure(this, error);
    else runIn(scope, () => runReporting(this, () => onError(error)));
  }
}

// Until its stack is first read, an error keeps the `this` of every frame. That
// can lead to the thread before this one, and so on through a whole chain.
function releaseFrames(error: unknown): void {
  if (error instanceof InterruptedError || error instanceof TimeoutError) {
    void error.stack;
  }
}
