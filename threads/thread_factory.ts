import { checkFunction } from "../_core/check.ts";
import { INSPECT, type Inspection, inspectState } from "../_core/inspect.ts";
import { Thread } from "./thread.ts";

/**
 * Makes the threads of a pool.
 *
 * @example
 * ```ts
 * import { currentThread, Executors, newThread, type ThreadFactory } from "@tinyts/utils";
 * import { assertEquals } from "@std/assert";
 *
 * const factory: ThreadFactory = {
 *   newThread: (code) => newThread(code, { name: "mailer", start: false }),
 * };
 * await using pool = Executors.withFactory(factory).newThreadPool(1);
 * assertEquals(await pool.submit(() => currentThread().name), "mailer");
 * ```
 */
export interface ThreadFactory {
  /** Gives a thread that is not started, and that runs and awaits `code`. */
  newThread(code: () => Promise<void>): Thread;
}

/**
 * A factory that remembers its threads, for tests.
 *
 * @example
 * ```ts
 * import { Executors, KeepThreadsFactory } from "@tinyts/utils/threads";
 * import { assertEquals } from "@std/assert";
 *
 * const factory = new KeepThreadsFactory();
 * await using pool = Executors.withFactory(factory).newThreadPool(4);
 * await pool.submit(() => 1);
 * await pool.submit(() => 2);
 * assertEquals(factory.allThreads.length, 1);
 * ```
 */
export class KeepThreadsFactory implements ThreadFactory {
  readonly #threads: Thread[] = [];
  readonly #factory: ThreadFactory | undefined;

  /** Its threads are made by `factory`, or are plain ones. */
  constructor(factory?: ThreadFactory) {
    if (factory !== undefined) {
      checkFunction("create factory", "factory.newThread", factory?.newThread);
    }
    this.#factory = factory;
  }

  /** A live view of its threads, in order of creation. */
  get allThreads(): readonly Thread[] {
    return this.#threads;
  }

  /** Makes a thread that is not started, and remembers it. */
  newThread(code: () => unknown): Thread {
    const thread = this.#factory === undefined
      ? new Thread(code)
      : this.#factory.newThread(code as () => Promise<void>);
    this.#threads.push(thread);
    return thread;
  }

  /** Forgets the threads made so far. */
  reset(): void {
    this.#threads.length = 0;
  }

  /** @internal */
  [INSPECT](...how: Inspection): string {
    return inspectState(this, { allThreads: this.allThreads }, how);
  }
}

/**
 * A thread that can be told from others by its class.
 *
 * @example
 * ```ts
 * import { isMarkedThread, MarkedThread } from "@tinyts/utils/threads";
 * import { assert } from "@std/assert";
 *
 * assert(isMarkedThread(new MarkedThread(() => {})));
 * ```
 */
export class MarkedThread<T = unknown> extends Thread<T> {
  /** Sets the type apart from a plain thread's. */
  readonly isMarked = true;
}

/**
 * Makes {@linkcode MarkedThread}s, so that a test can see where code runs.
 *
 * @example
 * ```ts
 * import { currentThread, Executors, isMarkedThread, MarkedThreadsFactory } from "@tinyts/utils";
 * import { assert } from "@std/assert";
 *
 * await using pool = Executors.withFactory(MarkedThreadsFactory).newThreadPool(1);
 * assert(await pool.submit(() => isMarkedThread(currentThread())));
 * ```
 */
export const MarkedThreadsFactory: {
  newThread(code: () => unknown): MarkedThread;
} = { newThread: (code) => new MarkedThread(code) };

/**
 * Whether `thread` is a {@linkcode MarkedThread}.
 *
 * @example
 * ```ts
 * import { currentThread, isMarkedThread } from "@tinyts/utils/threads";
 * import { assertFalse } from "@std/assert";
 *
 * assertFalse(isMarkedThread(currentThread()));
 * ```
 */
export function isMarkedThread<T>(
  thread: Thread<T>,
): thread is MarkedThread<T> {
  return thread instanceof MarkedThread;
}
