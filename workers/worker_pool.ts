import {
  badArgument,
  checkBoolean,
  checkOnlyOptions,
  checkOptions,
  checkSeconds,
  checkSignal,
  checkString,
} from "../_core/check.ts";
import { captureContext } from "../_core/context.ts";
import { Deferred, rejection } from "../_core/promise.ts";
import { resultIterator } from "../_core/result_iterator.ts";
import { currentScope, type Scope } from "../_core/scope.ts";
import { checkSource } from "../_core/source.ts";
import type { Receiver } from "../_pool/job.ts";
import { Pool } from "../_pool/pool.ts";
import { mapOnPool } from "../_pool/pool_map.ts";
import type { TaskOptions } from "../_pool/task_options.ts";
import { Call } from "./_call.ts";
import { CallStream } from "./_call_stream.ts";
import { WorkerScheduler } from "./_worker_scheduler.ts";
import { settingsOf } from "./_worker_settings.ts";
import { threadOf } from "./_worker_view.ts";
import type { WorkerPoolOptions } from "./worker_pool_options.ts";
import type { WorkerThread } from "./worker_thread.ts";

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

const CALL_OPTIONS = ["timeout", "signal"];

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
    const scheduler = new WorkerScheduler(settingsOf(url, options));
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
      const { signal } = options;
      this.#submit(name, copyOf(args), timeout, result, currentScope(), signal);
    } catch (error) {
      return rejection(error);
    }
    return result.promise;
  }

  /**
   * The results of the exported function `name` on each element, as `map` of an
   * executor gives them: in order unless `ordered` is `false`. `timeout` is for
   * each call. While calls are quick, it reads a few milliseconds' worth ahead.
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
    const scheduler = this.#scheduler;
    let done = 0;
    // It runs ahead only as far as its own calls have proved to be quick.
    const capacity = {
      get size(): number {
        return Math.min(scheduler.size + done, scheduler.appetite);
      },
      isPaused: false,
      watchers: scheduler.watchers,
    };
    return mapOnPool(
      source,
      capacity,
      { signal, ordered },
      (element, _, slot, parent) => {
        const run = inContext ??= captureContext();
        const receiver: Receiver = {
          resolve(value) {
            done++;
            run(() => slot.resolve(value));
          },
          reject: (error) => run(() => slot.reject(error)),
        };
        this.#submit(name, [element], timeout, receiver, parent, undefined);
      },
    );
  }

  /**
   * An iterator over what the exported generator `name`, sync or async, yields.
   * The call is made at the first read, and runs at most 64 values ahead.
   * `timeout` is for the whole of it.
   *
   * Leaving the loop interrupts the call, and waits for the generator's `finally`.
   *
   * @example
   * ```ts
   * import { WorkerPool } from "@tinyts/utils/workers";
   * import { assertEquals } from "@std/assert";
   *
   * const url = "data:text/javascript,export function* from(n) { for (;;) yield n++ }";
   * await using pool = new WorkerPool<{ from(n: number): Generator<number> }>(url);
   * let sum = 0;
   * for await (const n of pool.stream("from", [1])) if ((sum += n) > 9) break;
   * assertEquals(sum, 10);
   * ```
   */
  stream<Name extends keyof Module & string>(
    name: Name,
    args: Module[Name] extends (...args: infer A) => infer R
      ? unknown extends R ? Readonly<A>
      : Awaited<R> extends Iterable<unknown> | AsyncIterable<unknown>
        ? Readonly<A>
      : never
      : never,
    options?: CallOptions,
  ):
    & AsyncIterableIterator<
      Module[Name] extends (...args: never) => infer R
        ? Awaited<R> extends Iterable<infer T> | AsyncIterable<infer T> ? T
        : unknown
        : never
    >
    & AsyncDisposable;
  stream(
    name: string,
    args: readonly unknown[] = [],
    options: CallOptions = {},
  ): AsyncIterableIterator<unknown> & AsyncDisposable {
    checkOnlyOptions("call worker", options, CALL_OPTIONS);
    const timeout = checkCall(name, options);
    const { signal } = options;
    const copy = copyOf(args);
    const submit = (stream: CallStream): Call =>
      this.#submit(name, copy, timeout, stream, currentScope(), signal);
    return resultIterator("stream", new CallStream(submit));
  }

  #submit(
    name: string,
    args: unknown[],
    timeout: number,
    receiver: Receiver,
    parent: Scope,
    signal: AbortSignal | undefined,
  ): Call {
    const scheduler = this.#scheduler;
    const refusal = scheduler.refusal();
    if (refusal !== undefined && !parent.isInterrupted() && !signal?.aborted) {
      throw scheduler.refusalError(refusal);
    }
    const call = new Call(scheduler, name, args, timeout, receiver);
    if (receiver instanceof CallStream) call.sink = receiver;
    if (call.enter(parent, signal)) scheduler.accept(call);
    return call;
  }
}

function copyOf(args: unknown): unknown[] {
  if (Array.isArray(args)) return [...args];
  throw badArgument("call worker", "args", "be an array", args);
}

/** Gives the timeout. */
function checkCall(
  name: unknown,
  options: CallOptions,
  names = CALL_OPTIONS,
): number {
  checkString("call worker", "name", name);
  checkOptions("call worker", options, names);
  const { timeout = Infinity, signal } = options;
  checkSeconds("call worker", "timeout", timeout);
  checkSignal("call worker", signal);
  return Math.max(timeout, 0);
}
