/**
 * Synchronizers. All are fair, and all their waits can be interrupted.
 *
 * @module
 */
export { BlockingQueue } from "./blocking_queue.ts";
export { CountDownLatch } from "./count_down_latch.ts";
export { CyclicBarrier } from "./cyclic_barrier.ts";
export type { HeldLock } from "./_lock.ts";
export { KeyedMutex } from "./keyed_mutex.ts";
export { Mutex } from "./mutex.ts";
export { RateLimiter } from "./rate_limiter.ts";
export { Semaphore } from "./semaphore.ts";
export type { NameOptions } from "./options.ts";
