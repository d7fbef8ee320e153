import { type Description, titleOf } from "../_core/description.ts";
import { RejectedExecutionError } from "../_core/errors.ts";
import { ready } from "../_core/promise.ts";
import { Scope } from "../_core/scope.ts";
import { interruptedError } from "../_core/scope_errors.ts";
import { trackWeakly } from "../_core/tracking.ts";
import { WaitQueue } from "../_core/wait_queue.ts";
import type { Job, JobPool } from "./job.ts";
import { JobQueue } from "./job_queue.ts";

/** What the public `Pool` needs of a scheduler. */
export type Lifecycle = Pick<
  Scheduler<never>,
  | "name"
  | "size"
  | "isPaused"
  | "isShutdown"
  | "isTerminated"
  | "activeCount"
  | "queuedCount"
  | "shutdown"
  | "shutdownNow"
  | "awaitIdle"
  | "awaitTermination"
>;

/** The queue and the life cycle that all pools share. */
export abstract class Scheduler<J extends Job<J>> implements JobPool {
  readonly name: string;
  readonly title: string;
  size: number;
  isPaused = false;
  isShutdown = false;
  /** Each is called when `size` or `isPaused` may let more jobs start. */
  readonly watchers: Set<() => void> = new Set();
  protected readonly queue: JobQueue<J> = new JobQueue();
  readonly #maxQueue: number;
  readonly #idleness: WaitQueue<void, boolean>;
  readonly #termination: WaitQueue<void, boolean>;

  constructor(name: string, size: number, maxQueue: number) {
    this.name = name;
    this.size = size;
    this.#maxQueue = maxQueue;
    this.title = titleOf("pool", name);
    const rules = {
      resource: { title: this.title, holders: () => this.running() },
      timeoutResult: false,
    };
    this.#idleness = new WaitQueue(rules);
    this.#termination = new WaitQueue(rules);
    trackWeakly(this);
  }

  /** How many jobs have a thread. */
  abstract get activeCount(): number;
  /** How many threads have not ended. */
  protected abstract get threadCount(): number;
  /** Every job that is not settled. */
  protected abstract jobs(): J[];
  /** The jobs that have a thread. */
  protected abstract running(): J[];
  /** Ends the threads that have nothing to do. */
  protected abstract retireIdle(): void;

  get queuedCount(): number {
    return this.queue.size;
  }

  get isTerminated(): boolean {
    return this.isShutdown && this.queuedCount === 0 && this.threadCount === 0;
  }

  get #isIdle(): boolean {
    return this.activeCount + this.queuedCount === 0;
  }

  /** Whether a thread that asks for a queued job may have one. */
  protected get mayDequeue(): boolean {
    return true;
  }

  get waiters(): "stuck" | undefined {
    return "stuck";
  }

  holders(): (J | string)[] {
    return this.isPaused ? ["a call of pause()"] : this.running();
  }

  describe(): Description | undefined {
    return this.isTerminated ? undefined : { members: () => this.jobs() };
  }

  shutdown(): void {
    this.isShutdown = true;
    this.retireIdle();
    this.checkTermination();
  }

  shutdownNow(): number {
    this.shutdown();
    const dropped = this.queuedCount;
    Scope.interruptAll(this.jobs(), `pool "${this.name}" was shut down`);
    return dropped;
  }

  awaitIdle(seconds: number): Promise<boolean> {
    if (this.#isIdle) return ready(true);
    return this.#idleness.wait(undefined, seconds);
  }

  awaitTermination(seconds: number): Promise<boolean> {
    if (this.isTerminated) return ready(true);
    return this.#termination.wait(undefined, seconds);
  }

  /** Why it cannot take one more job now, if it cannot. */
  refusal(): "shut down" | "full" | undefined {
    if (this.isShutdown) return "shut down";
    if (this.#maxQueue === Infinity) return undefined;
    const free = this.isPaused ? 0 : Math.max(this.size - this.activeCount, 0);
    return this.queuedCount >= free + this.#maxQueue ? "full" : undefined;
  }

  refusalError(refusal: "shut down" | "full"): RejectedExecutionError {
    const limit = refusal === "full" ? ` (maxQueue is ${this.#maxQueue})` : "";
    return new RejectedExecutionError(
      `Cannot accept task: pool "${this.name}" is ${refusal}${limit}`,
    );
  }

  /** Rejects `job` if it has not left the queue, and tells whether that was so. */
  drop(job: J): boolean {
    if (!job.isQueued) return false;
    this.unqueue(job);
    job.fail(interruptedError(job.reason));
    this.checkTermination();
    return true;
  }

  // Not when the job frees its thread: its outcome may bring the next job, of a
  // map or of a repeating task.
  onSettled(): void {
    if (this.#idleness.size > 0 && this.#isIdle) this.#idleness.wakeAll(true);
  }

  protected enqueue(job: J): void {
    job.pool = this;
    job.isQueued = true;
    this.queue.push(job);
  }

  /** Takes out the first job that is not interrupted or out of time. */
  protected dequeue(): J | undefined {
    // Asked each time, since a check can run a listener that pauses the pool.
    for (let job; (job = this.queue.first) && this.mayDequeue;) {
      if (!job.isInterrupted()) {
        this.unqueue(job);
        return job;
      }
      this.drop(job);
    }
  }

  protected unqueue(job: J): void {
    job.isQueued = false;
    this.queue.remove(job);
  }

  protected checkTermination(): void {
    if (this.isTerminated) this.#termination.wakeAll(true);
  }
}
