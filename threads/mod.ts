/**
 * Threads, time limits, executors and timers.
 *
 * A `Thread` is a named async task on the event loop that can be interrupted.
 * For work on several cores there is `WorkerPool`.
 *
 * @module
 */
export { Executor, type RejectionPolicy } from "./executor.ts";
export type { MapOptions, SubmitOptions } from "./executor_options.ts";
export {
  Executors,
  type ExecutorsBuilder,
  type ThreadPoolOptions,
} from "./executors.ts";
export { delayedFuture, future, run, runAfter, runAsync } from "./future.ts";
export { completeOnTimeout, orTimeout } from "./or_timeout.ts";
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
export { theThreads, withThreads } from "./with_threads.ts";
export { withSignal, withTimeout } from "./with_timeout.ts";

// These have entry points of their own, and programs also import them from here.
export {
  BlockingQueue,
  CountDownLatch,
  CyclicBarrier,
  Semaphore,
} from "../sync/mod.ts";
export {
  availableProcessors,
  type CallOptions,
  Pool,
  type TaskOptions,
  transfer,
  WorkerPool,
  type WorkerPoolOptions,
  type WorkerThread,
} from "../workers/mod.ts";
export { threadDump } from "./thread_dump.ts";
export type {
  DeadlockStep,
  DumpEntry,
  ThreadDump,
} from "../_core/dump_types.ts";
