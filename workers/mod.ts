/**
 * Work on several cores: the only code of the library that runs in parallel.
 *
 * @module
 */
export { Pool } from "../_pool/pool.ts";
export type { TaskOptions } from "../_pool/task_options.ts";
export { availableProcessors } from "./available_processors.ts";
export { transfer } from "./transfer.ts";
export { type CallOptions, WorkerPool } from "./worker_pool.ts";
export type { WorkerPoolOptions } from "./worker_pool_options.ts";
export type { WorkerThread } from "./worker_thread.ts";
