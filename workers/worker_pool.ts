import {
  badArgument,
  checkBoolean,
  checkBound,
  checkInteger,
  checkOptions,
  checkSeconds,
  checkSignal,
  checkString,
} from "../_core/check.ts";
import { captureContext } from "../_core/context.ts";
import { Deferred, rejection } from "../_core/promise.ts";
import { currentScope, type Scope } from "../_core/scope.ts";
import { checkSource } from "../_core/source.ts";
import type { Receiver } from "../_pool/job.ts";
import { Pool } from "../_pool/pool.ts";
import { mapOnPool } from "../_pool/pool_map.ts";
import type { TaskOptions } from "../_pool/task_options.ts";
import { Call } from "./_call.ts";
import { checkWorkersAvailable } from "./_spawn_worker.ts";
import { WorkerScheduler } from "./_worker_scheduler.ts";
import { threadOf } from "./_worker_view.ts";
import { availableProcessors } from "./available_processors.ts";
import type { WorkerThread } from "./worker_thread.ts";

/**
 * Options of a {@linkcode WorkerPool}.
 *
 * @example
 * ```ts
 * import { WorkerPool, type WorkerPoolOptions } from "@tinyts/utils/workers";
 * import { assertEquals } from "@std/assert";
 *
 * const options: WorkerPoolOptions = { size: 2, grace: 0.1, maxQueue: 100 };
 * await using pool = new WorkerPool("data:text/javascript,", options);
 * assertEquals(pool.threads, []);
 * ```
 */
export interface WorkerPoolOptions {
  /** The most threads that it starts; `availableProcessors()` by default. */
  size?: number;
  /** Names the pool in errors, and its threads: `<name>-thread-1`, ... */
  name?: string;
  /** Seconds that an interrupted call has to end before its worker is stopped; 1 by default. */
  grace?: number;
  /** How many calls may wait for a thread; any number by default. */
  maxQueue?: number;
}

/**
 * Options of one worker call, or of each call of a `map`.
 *
 * @example
 * ```ts
 * import { type CallOptions, TimeoutError, WorkerPool } from "@tinyts/utils";
 * import { assertRejects } from "@std/assert";
 *
 * const url = "data:text/javascript,export function spin() { for (;;); }";
 * await using pool = new WorkerPool(url, { grace: 0 });
 * const options: CallOptions = { timeout: 0.05 };
 * await assertRejects(() => pool.call("spin", [], options), TimeoutError);
 * ```
 */
export interface CallOptions extends TaskOptions {
  /** Seconds of running time, after which the call is interrupted and gives `TimeoutError`. */
  timeout?: number;
}

let unnamed = 0;

/**
 * Runs the functions that a module exports on operating-system threads, which
 * it starts on demand. `Module` is the module's type: `typeof import("./x.ts")`.
 *
 * An interrupt reaches a running call through shared memory, so
 * `checkInterrupted()` stops a synchronous loop there and the worker lives on.
 * A call that has not ended `grace` seconds after its interrupt is rejected, and
 * its worker is replaced. No other call is lost or run twice by that or a crash.
 *
 * @example
 * ```ts
 * import { WorkerPool } from "@tinyts/utils/workers";
 * import { assertEquals } from "@std/assert";
 *
 * // Usually `new URL("./sums.ts", import.meta.url)`.
 * const url = "data:text/javascript,export const add = (a, b) => a + b";
 * await using pool = new WorkerPool<{ add(a: number, b: number): number }>(url);
 * assertEquals(await pool.call("add", [2, 3]), 5);
 * ```
 */
export class WorkerPool<
  Module extends object = Record<string, (...args: unknown[]) => unknown>,
> extends Pool {
  readonly #scheduler: WorkerScheduler;

  /** `url` is the absolute URL of the module. Nothing is loaded until a call. */
  constructor(url: URL | string, options: WorkerPoolOptions = {}) {
    const action = "create worker pool";
    if (!(url instanceof URL || typeof url === "string" && isUrl(url))) {
      const rule = 'be a URL, such as new URL("./work.ts", import.meta.url)';
      throw badArgument(action, "url", rule, url);
    }
    checkWorkersAvailable();
    checkOptions(action, options, ["size", "name", "grace", "maxQueue"]);
    const {
      size = availableProcessors(),
      name = `workers-${++unnamed}`,
      grace = 1,
      maxQueue = Infinity,
    } = options;
    checkInteger(action, "size", size, 1);
    checkString(action, "name", name);
    checkSeconds(action, "grace", grace);
    checkBound(action, "maxQueue", maxQueue, 0);
    const scheduler = new WorkerScheduler(
      { url: String(url), name, size, grace: Math.max(grace, 0), maxQueue },
    );
    super(scheduler);
    this.#scheduler = scheduler;
  }

  /** The most calls that it runs at once. */
  override get size(): number {
    return super.size;
  }

  /** @ignore A subclass may keep a `size` of its own, which the pool never reads. */
  override set size(value: never) {
    const plain = { writable: true, enumerable: true, configurable: true };
    Object.defineProperty(this, "size", { ...plain, value });
  }

  /** The workers that are alive now. */
  get threads(): WorkerThread[] {
    return this.#scheduler.links.map(threadOf);
  }

  /**
   * Gives the outcome of the exported function `name` on `args`. These are
   * cloned when the call goes to a worker, so leave them alone until it settles.
   *
   * Interrupted while queued, the call rejects with `InterruptedError`. Once
   * running, it gives its own outcome if it ends within the pool's `grace`.
   */
  call<Name extends keyof Module & string>(
    name: Name,
    args: Module[Name] extends (...args: infer A) => unknown ? Readonly<A>
      : never,
    options?: CallOptions,
  ): Promise<
    Module[Name] extends (...args: never) => infer R ? Awaited<R> : never
  >;
  call(
    name: string,
    args: readonly unknown[] = [],
    options: CallOptions = {},
  ): Promise<unknown> {
    const result = new Deferred<unknown>();
    try {
      const timeout = checkCall(name, options);
      if (!Array.isArray(args)) {
        throw badArgument("call worker", "args", "be an array", args);
      }
      const { signal } = options;
      this.#submit(name, [...args], timeout, result, currentScope(), signal);
    } catch (error) {
      return rejection(error);
    }
    return result.promise;
  }

  /**
   * The results of the exported function `name` on each element, as `map` of an
   * executor gives them: in order unless `ordered` is `false`. `timeout` is for
   * each call.
   */
  map<Name extends keyof Module & string>(
    name: Name,
    source: Module[Name] extends (element: infer T) => unknown
      ? Iterable<T> | AsyncIterable<T>
      : never,
    options?: CallOptions & { ordered?: boolean },
  ):
    & AsyncIterableIterator<
      Module[Name] extends (element: never) => infer R ? Awaited<R> : never
    >
    & AsyncDisposable;
  map(
    name: string,
    source: Iterable<unknown> | AsyncIterable<unknown>,
    options: CallOptions & { ordered?: boolean } = {},
  ): AsyncIterableIterator<unknown> & AsyncDisposable {
    const timeout = checkCall(name, options, ["timeout", "signal", "ordered"]);
    const { signal, ordered = true } = options;
    checkBoolean("map", "ordered", ordered);
    checkSource("map", "source", source);
    // A result makes the map read on, and comes in no context of its own.
    let inContext: ((code: () => void) => void) | undefined;
    return mapOnPool(
      source,
      this.#scheduler,
      { signal, ordered },
      (element, _, slot, parent) => {
        const run = inContext ??= captureContext();
        const receiver: Receiver = {
          resolve: (value) => run(() => slot.resolve(value)),
          reject: (error) => run(() => slot.reject(error)),
        };
        this.#submit(name, [element], timeout, receiver, parent, undefined);
      },
    );
  }

  #submit(
    name: string,
    args: unknown[],
    timeout: number,
    receiver: Receiver,
    parent: Scope,
    signal: AbortSignal | undefined,
  ): void {
    const scheduler = this.#scheduler;
    const refusal = scheduler.refusal();
    if (refusal !== undefined && !parent.isInterrupted() && !signal?.aborted) {
      throw scheduler.refusalError(refusal);
    }
    const call = new Call(scheduler, name, args, timeout, receiver);
    if (call.enter(parent, signal)) scheduler.accept(call);
  }
}

// A Windows path parses as a URL whose scheme is the drive's letter.
function isUrl(text: string): boolean {
  return URL.canParse(text) && text.indexOf(":") > 1;
}

/** Gives the timeout. */
function checkCall(
  name: unknown,
  options: CallOptions,
  names = ["timeout", "signal"],
): number {
  checkString("call worker", "name", name);
  checkOptions("call worker", options, names);
  const { timeout = Infinity, signal } = options;
  checkSeconds("call worker", "timeout", timeout);
  checkSignal("call worker", signal);
  return Math.max(timeout, 0);
}
