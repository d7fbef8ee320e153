import { RejectedExecutionError } from "../_core/errors.ts";
import { List } from "../_core/list.ts";
import { ready } from "../_core/promise.ts";
import { interruptedError, Scope } from "../_core/scope.ts";
import { WaitQueue } from "../_core/wait_queue.ts";
import type { Job } from "./job.ts";

/** What the public `Pool` needs of a scheduler. */
export type Lifecycle = Pick<
  Scheduler<never>,
  | "isShutdown"
  | "isTerminated"
  | "activeCount"
  | "queuedCount"
  | "shutdown"
  | "shutdownNow"
  | "awaitTermination"
>;

/** The queue and the life cycle that all pools share. */
export abstract class Scheduler<J extends Job<J>> {
  readonly name: string;
  readonly size: number;
  isShutdown = false;
  protected readonly queue: List<J> = new List();
  readonly #maxQueue: number;
  readonly #termination = new WaitQueue<void, boolean>({
    timeoutResult: false,
  });

  constructor(name: string, size: number, maxQueue: number) {
    this.name = name;
    this.size = size;
    this.#maxQueue = maxQueue;
  }

  /** How many jobs have a thread. */
  abstract get activeCount(): number;
  /** How many threads have not ended. */
  protected abstract get threadCount(): number;
  /** Every job that is not settled. */
  protected abstract jobs(): J[];
  /** Ends the threads that have nothing to do. */
  protected abstract retireIdle(): void;

  get queuedCount(): number {
    return this.queue.size;
  }

  get isTerminated(): boolean {
    return this.isShutdown && this.queuedCount === 0 && this.threadCount === 0;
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

  awaitTermination(seconds: number): Promise<boolean> {
    if (this.isTerminated) return ready(true);
    return this.#termination.wait(undefined, seconds);
  }

  /** Why it cannot take one more job now, if it cannot. */
  refusal(): "shut down" | "full" | undefined {
    if (this.isShutdown) return "shut down";
    const isFull = this.#maxQueue !== Infinity &&
      this.activeCount + this.queuedCount >= this.size + this.#maxQueue;
    return isFull ? "full" : undefined;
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

  protected enqueue(job: J): void {
    job.isQueued = true;
    this.queue.push(job);
  }

  /** Takes out the first job that is not interrupted or out of time. */
  protected dequeue(): J | undefined {
    for (let job; (job = this.queue.first);) {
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
