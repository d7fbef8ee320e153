import { Deque } from "@std/data-structures/deque";
import type { Describable } from "../_core/description.ts";
import { ignore, isInterruption, quietly } from "../_core/promise.ts";
import { reportFailure } from "../_core/report.ts";
import {
  cutShortError,
  endOfIteration,
  resultIterator,
  type ResultSource,
} from "../_core/result_iterator.ts";
import { currentScope, type Scope, shielded } from "../_core/scope.ts";
import { WaitQueue } from "../_core/wait_queue.ts";
import { checkMap } from "./_arguments.ts";
import { Feed } from "./_feed.ts";
import { Group } from "./_group.ts";
import { followProgress } from "./_progress.ts";
import type { ConcurrentMapOptions } from "./options.ts";

/**
 * One outcome of {@linkcode asCompleted}, with the element that it is for.
 *
 * @example
 * ```ts
 * import { asCompleted, type Completion } from "@tinyts/utils/tasks";
 * import { assertEquals } from "@std/assert";
 *
 * const all: Completion<string, number>[] = [];
 * for await (const one of asCompleted(["7"], Number, { concurrency: 1 })) {
 *   all.push(one);
 * }
 * assertEquals(all, [{ index: 0, input: "7", status: "fulfilled", value: 7 }]);
 * ```
 */
export type Completion<T, R> =
  & { index: number; input: T }
  & PromiseSettledResult<R>;

/**
 * The outcome of `fn` on each element, as each call ends. It goes on past
 * failures. Calls that run and outcomes that are unread are together at most
 * `concurrency`, and nothing starts before the first read.
 *
 * Leaving the loop interrupts the calls that still run, waits for them, and
 * closes the source.
 *
 * @example
 * ```ts
 * import { asCompleted } from "@tinyts/utils/tasks";
 * import { assertEquals } from "@std/assert";
 *
 * const parse = (text: string) => JSON.parse(text);
 * const broken = [];
 * for await (const it of asCompleted(["1", "{"], parse, { concurrency: 2 })) {
 *   if (it.status === "rejected") broken.push(it.input);
 * }
 * assertEquals(broken, ["{"]);
 * ```
 */
export function asCompleted<T, R>(
  source: Iterable<T> | AsyncIterable<T>,
  fn: (element: T, index: number) => R | PromiseLike<R>,
  options: ConcurrentMapOptions,
): AsyncIterableIterator<Completion<T, R>> & AsyncDisposable {
  checkMap("map concurrently", source, fn, options);
  return resultIterator(
    "asCompleted",
    new Completions<T, R>(source, fn, { ...options }),
  );
}

class Completions<T, R> implements ResultSource<Completion<T, R>> {
  readonly #source: Iterable<T> | AsyncIterable<T>;
  readonly #fn: (element: T, index: number) => unknown;
  readonly #options: ConcurrentMapOptions;
  readonly #feed: Feed;
  // Readers wait only while nothing is unread.
  readonly #unread = new Deque<Completion<T, R>>();
  readonly #readers = new WaitQueue<void, IteratorResult<Completion<T, R>>>({
    resource: { title: "asCompleted", holders: () => this.#suppliers() },
  });
  #isOver = false;
  #group: Group | undefined;
  #ended: Promise<void> | undefined;
  // What the reader gets after the last outcome.
  #failure: { error: unknown } | undefined;
  #stopping: Promise<void> | undefined;
  #cutShort: Error | undefined;

  constructor(
    source: Iterable<T> | AsyncIterable<T>,
    fn: (element: T, index: number) => unknown,
    options: ConcurrentMapOptions,
  ) {
    this.#source = source;
    this.#fn = fn;
    this.#options = options;
    this.#feed = new Feed(options.concurrency);
  }

  next(): Promise<IteratorResult<Completion<T, R>>> {
    return quietly(async () => {
      if (this.#cutShort !== undefined) throw this.#cutShort;
      if (this.#stopping !== undefined) return endOfIteration();
      this.#ended ??= this.#start();
      try {
        const step = await this.#read();
        if (!step.done) this.#feed.release();
        else this.#throwFailure();
        return step;
      } catch (error) {
        if (isInterruption(error) || this.#group!.interrupted) {
          this.#cutShort ??= cutShortError(error);
        }
        // `for await` does not call `return` after a failure.
        await this.stop();
        throw error;
      }
    });
  }

  stop(): Promise<void> {
    return this.#stopping ??= shielded(async () => {
      const group = this.#group;
      if (group === undefined) return;
      if (!group.isOver) group.succeed(undefined, "its loop has ended");
      await this.#ended;
      for (let unread; (unread = this.#unread.popFront());) {
        if ("reason" in unread) reportFailure(group.owner, unread.reason);
      }
      if (this.#failure && !group.interruption?.timedOut) {
        reportFailure(group.owner, this.#failure.error);
      }
    });
  }

  #read(): Promise<IteratorResult<Completion<T, R>>> {
    currentScope().check();
    const value = this.#unread.popFront();
    if (value === undefined && !this.#isOver) return this.#readers.wait();
    const step = value ? { done: false as const, value } : endOfIteration();
    return this.#readers.grant(undefined, step);
  }

  #offer(value: Completion<T, R>): void {
    const reader = this.#readers.shift();
    if (reader === undefined) this.#unread.pushBack(value);
    else reader.succeed({ done: false, value });
  }

  // The calls and, while there is room, the code that reads the source.
  #suppliers(): Describable[] {
    const group = this.#group!;
    if (this.#feed.isFull) return group.holders();
    return group.describe()?.members?.() ?? [];
  }

  #throwFailure(): void {
    const failure = this.#failure;
    if (failure === undefined || this.#stopping !== undefined) return;
    this.#failure = undefined;
    throw failure.error;
  }

  #start(): Promise<void> {
    const { signal, totalTimeout } = this.#options;
    this.#group = new Group({ signal, totalTimeout });
    return this.#group.run((group) => this.#launchAll(group))
      .then(ignore, (error) => {
        if (this.#failure) {
          reportFailure(this.#group!.owner, this.#failure.error);
        }
        this.#failure = { error };
      })
      .then(() => {
        this.#isOver = true;
        this.#readers.wakeAll(endOfIteration());
      });
  }

  async #launchAll(group: Group): Promise<void> {
    group.kind = "map";
    const count = followProgress(group, this.#source, this.#options);
    const fn = this.#fn;
    const put = (outcome: Completion<T, R>, task: Scope): void => {
      // The outcome of an interrupted call may be cut short.
      if (!task.interrupted) {
        this.#offer(outcome);
        count?.(outcome.status, task);
      } else if ("reason" in outcome) group.fail(outcome.reason, task);
      else group.noticeInterrupt();
    };
    try {
      await this.#feed.run(this.#source, (input, index) => {
        group.spawn(() => fn(input, index), {
          onValue: (value, task) =>
            put({ index, input, status: "fulfilled", value: value as R }, task),
          onError: (reason, task) =>
            put({ index, input, status: "rejected", reason }, task),
        });
      });
    } catch (error) {
      if (currentScope().interrupted) throw error;
      // A failure of the source takes its turn after the elements that it gave.
      this.#failure = { error };
    }
  }
}
