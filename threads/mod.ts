/**
 * Threads, time limits, pools and synchronizers.
 *
 * A `Thread` is a named async task on the event loop that can be interrupted.
 * For work on several cores there is `WorkerPool`.
 *
 * @module
 */
export { availableProcessors } from "./available_processors.ts";
export { BlockingQueue } from "./blocking_queue.ts";
export { CountDownLatch } from "./count_down_latch.ts";
export { CyclicBarrier } from "./cyclic_barrier.ts";
export {
  Executor,
  type RejectionPolicy,
  type TaskOptions,
} from "./executor.ts";
export {
  Executors,
  type ExecutorsBuilder,
  type ThreadPoolOptions,
} from "./executors.ts";
export { delayedFuture, future, run, runAfter, runAsync } from "./future.ts";
export { completeOnTimeout, orTimeout } from "./or_timeout.ts";
export { Pool } from "./pool.ts";
export { Semaphore } from "./semaphore.ts";
export {
  currentThread,
  newThread,
  Thread,
  type ThreadOptions,
} from "./thread.ts";
export {
  isMarkedThread,
  KeepThreadsFactory,
  MarkedThread,
  MarkedThreadsFactory,
  type ThreadFactory,
} from "./thread_factory.ts";
export { type ScheduledTask, Timer } from "./timer.ts";
export { transfer } from "./transfer.ts";
export { theThreads, withThreads } from "./with_threads.ts";
export { withSignal, withTimeout } from "./with_timeout.ts";
export {
  type CallOptions,
  WorkerPool,
  type WorkerPoolOptions,
} from "./worker_pool.ts";
export type { WorkerThread } from "./worker_thread.ts";
