import {
  checkBoolean,
  checkFunction,
  checkOptions,
  checkSignal,
  checkString,
} from "../_core/check.ts";
import { secondsLeft } from "../_core/duration.ts";
import { INSPECT, type Inspection, inspectState } from "../_core/inspect.ts";
import { rejection } from "../_core/promise.ts";
import {
  currentOwner,
  currentScope,
  rootScope,
  shielded,
} from "../_core/scope.ts";
import type { StartOptions } from "../timing/get_time.ts";
import { ThreadState } from "./_thread_state.ts";

/**
 * Options of {@linkcode newThread}.
 *
 * @example
 * ```ts
 * import { newThread, type ThreadOptions } from "@tinyts/utils/threads";
 * import { assertFalse } from "@std/assert";
 *
 * const options: ThreadOptions = { name: "janitor", start: false };
 * assertFalse(newThread(() => {}, options).isAlive);
 * ```
 */
export interface ThreadOptions {
  /** `Thread-1`, `Thread-2` and so on by default. */
  name?: string;
  /** Whether {@linkcode newThread} starts it. `true` by default. */
  start?: boolean;
  /** A daemon's sleeps and timeouts do not keep the process alive. */
  daemon?: boolean;
  /** Ends only when all threads started inside it, at any depth, have ended. */
  waitForChildren?: boolean;
  /** Interrupts the thread when it aborts. */
  signal?: AbortSignal;
  /** Gets a failure that nobody is joining, in place of the report on stderr. */
  onError?: (error: unknown) => unknown;
}

const OPTIONS = [
  "name",
  "start",
  "daemon",
  "waitForChildren",
  "signal",
  "onError",
];

let unnamed = 0;
let root: Thread | undefined;

/** For pools: the inside of a thread. */
export let stateOf: (thread: Thread) => ThreadState;

/**
 * A named async task that can be interrupted. It runs on the event loop, so two
 * threads never run at the same instant; `WorkerPool` is for that.
 *
 * A thread is interrupted with the scope that started it. If it fails while
 * nobody is joining it, the failure is written to stderr.
 *
 * @example
 * ```ts
 * import { newThread, sleep } from "@tinyts/utils";
 * import { assertFalse } from "@std/assert";
 *
 * const heartbeat = newThread(async () => {
 *   while (await sleep(1)) console.log("alive");
 * });
 * {
 *   await using _ = heartbeat; // interrupts and waits at the end of the block
 * }
 * assertFalse(heartbeat.isAlive);
 * ```
 */
export class Thread<T = unknown> implements AsyncDisposable {
  readonly #state: ThreadState;

  static {
    stateOf = (thread) => thread.#state;
  }

  /** Makes a thread that is not started. {@linkcode newThread} is the usual way. */
  constructor(
    code: () => T | PromiseLike<T>,
    options: Omit<ThreadOptions, "start"> = {},
  ) {
    const action = "create thread";
    checkFunction(action, "code", code);
    checkOptions(action, options, OPTIONS);
    const {
      name = `Thread-${++unnamed}`,
      daemon = false,
      waitForChildren = false,
      signal,
      onError,
    } = options;
    checkString(action, "name", name);
    checkBoolean(action, "daemon", daemon);
    checkBoolean(action, "waitForChildren", waitForChildren);
    checkSignal(action, signal);
    if (onError !== undefined) checkFunction(action, "onError", onError);
    const settings = { name, daemon, waitForChildren, signal, onError };
    this.#state = new ThreadState(this, code, settings);
  }

  /** The name that reports and timeouts use. */
  get name(): string {
    return this.#state.name;
  }

  /** Whether it has been started and has not ended. */
  get isAlive(): boolean {
    return this.#state.phase === "alive";
  }

  /** Whether its sleeps and timeouts let the process exit. */
  get isDaemon(): boolean {
    return this.#state.isDaemon;
  }

  /** Whether it was interrupted; for a pool's thread, whether its task is. */
  get isInterrupted(): boolean {
    return this.#state.target?.isInterrupted() ?? this.#state.endedInterrupted;
  }

  /** Starts it in the caller's scope. Its code runs after this has returned. */
  start(): void {
    this.#state.start();
  }

  /**
   * Interrupts it and all that it started, for good. On a pool's thread this
   * interrupts the present task only. It does nothing once the thread has ended.
   */
  interrupt(reason?: unknown): void {
    if (this === root) {
      const why = "it is never interrupted; run the work in newThread(...)";
      throw this.#state.refuse("interrupt", why);
    }
    this.#state.target?.interrupt(reason);
  }

  /** Waits for it to end, and gives its value or its error. */
  join(): Promise<T> {
    try {
      currentScope().check();
      if (this === root) throw this.#state.refuse("join", "it never ends");
      if (this.isAlive && this.#state === currentOwner()) {
        throw this.#state.refuse("join", "it would wait for itself");
      }
      return this.#state.join() as Promise<T>;
    } catch (error) {
      return rejection(error);
    }
  }

  /** Waits `seconds` at most. Gives `true` if it has ended or was never started. */
  joined(
    seconds: number = Infinity,
    options: StartOptions = {},
  ): Promise<boolean> {
    try {
      const left = secondsLeft("join thread", seconds, options);
      currentScope().check();
      return this.#state.joined(left);
    } catch (error) {
      return rejection(error);
    }
  }

  /** Interrupts it and waits for it to end, in an interrupted scope too. */
  async [Symbol.asyncDispose](): Promise<void> {
    this.interrupt();
    await shielded(() => this.joined());
  }

  /** @internal */
  [INSPECT](...how: Inspection): string {
    return inspectState(this, {
      name: this.name,
      isAlive: this.isAlive,
      isDaemon: this.isDaemon,
      isInterrupted: this.#state.target?.interrupted ??
        this.#state.endedInterrupted,
    }, how);
  }
}

/**
 * Makes a {@linkcode Thread} and starts it. `code` runs after this has returned.
 *
 * @example
 * ```ts
 * import { currentThread, newThread } from "@tinyts/utils/threads";
 * import { assertEquals } from "@std/assert";
 *
 * const thread = newThread(() => currentThread().name, { name: "greeter" });
 * assertEquals(await thread.join(), "greeter");
 * ```
 */
export function newThread<T>(
  code: () => T | PromiseLike<T>,
  options: ThreadOptions = {},
): Thread<T> {
  const thread = new Thread(code, options);
  const { start = true } = options;
  checkBoolean("create thread", "start", start);
  if (start) thread.start();
  return thread;
}

/**
 * The thread that runs the caller. Outside any other, that is `main`.
 *
 * @example
 * ```ts
 * import { currentThread } from "@tinyts/utils/threads";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(currentThread().name, "main");
 * ```
 */
export function currentThread(): Thread {
  const owner = currentOwner();
  if (owner instanceof ThreadState) return owner.handle as Thread;
  if (root === undefined) {
    root = new Thread(() => {}, { name: rootScope.owner.name });
    stateOf(root).phase = "alive";
  }
  return root;
}
