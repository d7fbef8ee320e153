/**
 * An argument breaks a rule of the function that received it.
 *
 * @example
 * ```ts
 * import { IllegalArgumentError, sleep } from "@tinyts/utils";
 * import { assertRejects } from "@std/assert";
 *
 * await assertRejects(() => sleep(NaN), IllegalArgumentError, "seconds");
 * ```
 */
export class IllegalArgumentError extends Error {
  /** The name of the class. */
  override name = "IllegalArgumentError";
}

/**
 * An operation is not allowed in the present state of its subject.
 *
 * @example
 * ```ts
 * import { currentThread, IllegalStateError } from "@tinyts/utils";
 * import { assertThrows } from "@std/assert";
 *
 * assertThrows(() => currentThread().interrupt(), IllegalStateError);
 * ```
 */
export class IllegalStateError extends Error {
  /** The name of the class. */
  override name = "IllegalStateError";
}

/**
 * An element was asked for that is not there.
 *
 * @example
 * ```ts
 * import { NoSuchElementError } from "@tinyts/utils";
 * import { assertEquals } from "@std/assert";
 *
 * const error = new NoSuchElementError("the deck is empty");
 * assertEquals(String(error), "NoSuchElementError: the deck is empty");
 * ```
 */
export class NoSuchElementError extends Error {
  /** The name of the class. */
  override name = "NoSuchElementError";
}

/**
 * The call stack overflowed. `cause` is the engine's own error.
 *
 * @example
 * ```ts
 * import { limitedStack, StackOverflowError } from "@tinyts/utils";
 * import { assertThrows } from "@std/assert";
 *
 * const endless = (): number => 1 + endless();
 * assertThrows(() => limitedStack(endless), StackOverflowError);
 * ```
 */
export class StackOverflowError extends Error {
  /** The name of the class. */
  override name = "StackOverflowError";
}

/**
 * A time limit ran out. The message names the limit and the thread, and the
 * stack names the async functions that awaited the limited work.
 *
 * @example
 * ```ts
 * import { sleep, TimeoutError, withTimeout } from "@tinyts/utils";
 * import { assertRejects } from "@std/assert";
 *
 * const late = withTimeout(0.01, () => sleep(60));
 * await assertRejects(() => late, TimeoutError, "0.01 seconds");
 * ```
 */
export class TimeoutError extends Error {
  /** The name of the class. */
  override name = "TimeoutError";
  /**
   * The library's waits that the limit cut short, ten at most: what each was
   * `on`, such as `Mutex "accounts"`, and the `stack` of the code that awaited it.
   */
  stuckAt: readonly { on: string; stack: string }[] = [];
}

/**
 * A pool refused a task, because it is shut down or its queue is full.
 *
 * @example
 * ```ts
 * import { Executors, RejectedExecutionError } from "@tinyts/utils";
 * import { assertRejects } from "@std/assert";
 *
 * const pool = Executors.newThreadPool(1);
 * pool.shutdown();
 * await assertRejects(() => pool.submit(() => 1), RejectedExecutionError);
 * ```
 */
export class RejectedExecutionError extends Error {
  /** The name of the class. */
  override name = "RejectedExecutionError";
}

/**
 * A barrier cannot open, because one of its parties gave up or it was reset.
 *
 * @example
 * ```ts
 * import { BrokenBarrierError, CyclicBarrier } from "@tinyts/utils";
 * import { assertRejects } from "@std/assert";
 *
 * const barrier = new CyclicBarrier(2);
 * const waiting = barrier.await();
 * barrier.reset();
 * await assertRejects(() => waiting, BrokenBarrierError);
 * ```
 */
export class BrokenBarrierError extends Error {
  /** The name of the class. */
  override name = "BrokenBarrierError";
}

/**
 * A file that ships with a program was not found.
 *
 * @example
 * ```ts
 * import { MissingResourceError } from "@tinyts/utils";
 * import { assertEquals } from "@std/assert";
 *
 * const error = new MissingResourceError("words.txt");
 * assertEquals(String(error), "MissingResourceError: words.txt");
 * ```
 */
export class MissingResourceError extends Error {
  /** The name of the class. */
  override name = "MissingResourceError";
}

/**
 * The current scope was interrupted. `cause` is the reason: a
 * {@linkcode TimeoutError}, a signal's reason, or what `interrupt` was given.
 *
 * @example
 * ```ts
 * import { checkInterrupted, InterruptedError, newThread } from "@tinyts/utils";
 * import { assertEquals, assertRejects } from "@std/assert";
 *
 * const thread = newThread(checkInterrupted);
 * thread.interrupt("closing time");
 * const error = await assertRejects(() => thread.join(), InterruptedError);
 * assertEquals(error.cause, "closing time");
 * ```
 */
export class InterruptedError extends Error {
  /** `"AbortError"`, which is what other libraries test for. */
  override name = "AbortError";
}
