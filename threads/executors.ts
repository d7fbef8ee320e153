import {
  checkBound,
  checkFunction,
  checkOptions,
  checkSeconds,
  checkString,
} from "../_core/check.ts";
import { globalPool } from "./_shared_pools.ts";
import { type PoolSettings, TaskScheduler } from "./_task_scheduler.ts";
import { TimerScheduler } from "./_timer_scheduler.ts";
import { Executor, type RejectionPolicy } from "./executor.ts";
import type { ThreadFactory } from "./thread_factory.ts";
import { Timer } from "./timer.ts";

/**
 * Options of `Executors.newThreadPool`.
 *
 * @example
 * ```ts
 * import { Executors, RejectedExecutionError, type ThreadPoolOptions } from "@tinyts/utils";
 * import { assertThrows } from "@std/assert";
 *
 * const noQueue: ThreadPoolOptions = { maxQueue: 0 };
 * await using pool = Executors.newThreadPool(1, noQueue);
 * pool.run(() => {});
 * assertThrows(() => pool.run(() => {}), RejectedExecutionError);
 * ```
 */
export interface ThreadPoolOptions {
  /** Seconds after which an idle thread ends. Never, by default. */
  keepAlive?: number;
  /** How many tasks may wait for a thread. No limit by default. */
  maxQueue?: number;
  /** Names the pool in dumps and errors, and its threads: `<name>-thread-1`, ... */
  name?: string;
}

/**
 * The type of {@linkcode Executors}: an immutable builder of pools.
 *
 * @example
 * ```ts
 * import { currentThread, Executors, type ExecutorsBuilder } from "@tinyts/utils";
 * import { assert } from "@std/assert";
 *
 * const background: ExecutorsBuilder = Executors.withDaemons.silent;
 * await using pool = background.newThreadPool(2);
 * assert(await pool.submit(() => currentThread().isDaemon));
 * ```
 */
export interface ExecutorsBuilder {
  /** A shared unlimited pool. It cannot be shut down, resized or paused. */
  readonly global: Executor;
  /** A builder whose pools discard the tasks that they refuse. */
  readonly silent: ExecutorsBuilder;
  /** A builder whose threads, and delayed tasks, let the process exit. */
  readonly withDaemons: ExecutorsBuilder;
  /** A builder whose pools get their threads from `factory`. */
  withFactory(factory: ThreadFactory): ExecutorsBuilder;
  /** A builder whose pools hand the tasks that they refuse to `policy`. */
  withRejectionPolicy(policy: RejectionPolicy): ExecutorsBuilder;
  /** A pool that runs at most `size` tasks at once. */
  newThreadPool(size: number, options?: ThreadPoolOptions): Executor;
  /** A pool that queues nothing. Threads end after `keepAlive` idle seconds (1). */
  newUnlimitedThreadPool(
    options?: Omit<ThreadPoolOptions, "maxQueue">,
  ): Executor;
  /** A timer that runs at most `size` tasks at once (1). */
  newTimer(size?: number, options?: Pick<ThreadPoolOptions, "name">): Timer;
}

interface Choices {
  readonly factory?: ThreadFactory;
  readonly policy?: RejectionPolicy;
  readonly daemons?: boolean;
}

const made = { pool: 0, timer: 0 };

class Builder implements ExecutorsBuilder {
  readonly #choices: Choices;

  constructor(choices: Choices) {
    this.#choices = choices;
  }

  get global(): Executor {
    return globalPool();
  }

  get silent(): Builder {
    return this.withRejectionPolicy(() => {});
  }

  get withDaemons(): Builder {
    return new Builder({ ...this.#choices, daemons: true });
  }

  withFactory(factory: ThreadFactory): Builder {
    checkFunction("set factory", "factory.newThread", factory?.newThread);
    return new Builder({ ...this.#choices, factory });
  }

  withRejectionPolicy(policy: RejectionPolicy): Builder {
    checkFunction("set rejection policy", "policy", policy);
    return new Builder({ ...this.#choices, policy });
  }

  newThreadPool(size: number, options: ThreadPoolOptions = {}): Executor {
    const settings = this.#settings("pool", size, options);
    return new Executor(new TaskScheduler(settings), this.#choices.policy);
  }

  newUnlimitedThreadPool(
    options: Omit<ThreadPoolOptions, "maxQueue"> = {},
  ): Executor {
    checkOptions("create pool", options, ["keepAlive", "name"]);
    const { keepAlive, name } = options;
    return this.newThreadPool(Infinity, { keepAlive: keepAlive ?? 1, name });
  }

  newTimer(size = 1, options?: Pick<ThreadPoolOptions, "name">): Timer {
    const settings = this.#settings("timer", size, { name: options?.name });
    return new Timer(new TimerScheduler(settings), this.#choices.policy);
  }

  #settings(
    kind: "pool" | "timer",
    size: number,
    options: ThreadPoolOptions,
  ): PoolSettings {
    const action = `create ${kind}`;
    checkBound(action, "size", size, 1);
    checkOptions(action, options, ["keepAlive", "maxQueue", "name"]);
    const { keepAlive = Infinity, maxQueue = Infinity } = options;
    checkSeconds(action, "keepAlive", keepAlive);
    checkBound(action, "maxQueue", maxQueue, 0);
    const { factory, daemons = false } = this.#choices;
    const { name = `${kind}-${++made[kind]}` } = options;
    checkString(action, "name", name);
    return { name, size, keepAlive, maxQueue, daemons, factory };
  }
}

/**
 * Makes pools and timers. A pool makes its threads on demand and reuses them.
 *
 * @example
 * ```ts
 * import { Executors } from "@tinyts/utils/threads";
 * import { assertEquals } from "@std/assert";
 *
 * await using pool = Executors.newThreadPool(2);
 * const squares = [1, 2, 3].map((n) => pool.submit(() => n * n));
 * assertEquals([pool.activeCount, pool.queuedCount], [2, 1]);
 * assertEquals(await Promise.all(squares), [1, 4, 9]);
 * ```
 */
export const Executors: ExecutorsBuilder = new Builder({});
