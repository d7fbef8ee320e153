import type { Alarm } from "../_core/alarm.ts";
import { badArgument } from "../_core/check.ts";
import type { ListNode } from "../_core/list.ts";
import { Deferred } from "../_core/promise.ts";
import type { Permit, Task } from "../_pool/task.ts";
import type { ThreadState } from "./_thread_state.ts";
import { stateOf, Thread } from "./thread.ts";
import type { ThreadFactory } from "./thread_factory.ts";

/** What a runner tells its pool. */
export interface RunnerEvents {
  /** Its thread has begun to serve. */
  onReady(runner: Runner): void;
  /** Its task has ended. */
  onFree(runner: Runner): void;
  /** Its thread has served and ended. */
  onEnd(runner: Runner): void;
  /** Its thread has ended without ever serving. */
  onFalseStart(runner: Runner): void;
}

/** One thread of a pool. Tasks borrow its identity, and not its call stack. */
export class Runner implements Permit, ListNode<Runner> {
  previous: Runner | undefined = undefined;
  next: Runner | undefined = undefined;
  /** Ends it if it stays idle. */
  keepAlive: Alarm | undefined = undefined;
  task: Task | undefined = undefined;
  readonly #events: RunnerEvents;
  readonly #thread: ThreadState;
  readonly #retired = new Deferred<void>();
  #served = false;

  constructor(
    events: RunnerEvents,
    factory: ThreadFactory,
    { daemons }: { daemons: boolean },
  ) {
    const thread = factory.newThread(() => this.#serve());
    if (!(thread instanceof Thread) || stateOf(thread).phase !== "new") {
      const rule = "give a thread that is not started";
      throw badArgument("run task", "factory.newThread", rule, thread);
    }
    this.#events = events;
    this.#thread = stateOf(thread);
    this.#thread.isDaemon ||= daemons;
    this.#thread.target = undefined;
    this.#thread.onEnd = () => {
      const served = this.#served;
      this.#served = true;
      // A factory's thread that does not await its code ends too soon.
      if (served) this.#retired.promise.then(() => events.onEnd(this));
      else events.onFalseStart(this);
    };
    thread.start();
  }

  run(task: Task): void {
    this.task = this.#thread.target = task;
    task.owner = this.#thread;
    task.permit = this;
    task.start();
  }

  release(): void {
    this.task = this.#thread.target = undefined;
    this.#events.onFree(this);
  }

  retire(): void {
    this.#retired.resolve();
  }

  #serve(): Promise<void> {
    if (!this.#served) {
      this.#served = true;
      this.#events.onReady(this);
    }
    return this.#retired.promise;
  }
}
