import { Deque } from "@std/data-structures/deque";
import { checkBound, checkSeconds } from "../_core/check.ts";
import { titleOf } from "../_core/description.ts";
import { IllegalStateError } from "../_core/errors.ts";
import { INSPECT, type Inspection, inspectState } from "../_core/inspect.ts";
import { ready, rejection } from "../_core/promise.ts";
import { currentScope } from "../_core/scope.ts";
import { turnIsDue } from "../_core/turn.ts";
import { Waiter, WaitQueue } from "../_core/wait_queue.ts";
import { lenientNameIn, type NameOptions } from "./options.ts";

/** The method that wants an item, which decides the shape of its result. */
type TakeMethod = "take" | "poll" | "next";

/** An item on its way in, and the result for its producer once it is in. */
interface PendingPut<T> {
  readonly item: T;
  readonly result: true | undefined;
}

/**
 * A first-in, first-out queue between producers and consumers. A wait that
 * times out or is interrupted has neither added nor taken an item.
 *
 * @example
 * ```ts
 * import { BlockingQueue, newThread } from "@tinyts/utils";
 * import { assertEquals } from "@std/assert";
 *
 * const queue = new BlockingQueue<number>(1);
 * newThread(async () => {
 *   using _ = queue; // closes it at the end
 *   for (const n of [1, 2, 3]) await queue.put(n);
 * });
 * const taken: number[] = [];
 * for await (const n of queue) taken.push(n);
 * assertEquals(taken, [1, 2, 3]);
 * ```
 */
export class BlockingQueue<T> implements AsyncIterable<T>, Disposable {
  readonly #capacity: number;
  readonly #items = new Deque<T>();
  // One item for each consumer that is held until the event loop has turned. They
  // are paired only then, so that an interrupt of one keeps the items in order.
  #reserved: Deque<T> | undefined = undefined;
  #closed = false;
  // Producers wait only while there is no room, and consumers only while there is
  // neither an item nor a producer.
  readonly #producers: WaitQueue<
    PendingPut<T> | undefined,
    boolean | undefined
  >;
  readonly #consumers: WaitQueue<TakeMethod, unknown>;
  readonly #name: string | undefined;

  /** Makes a queue of `capacity` items at most. With 0, a producer waits for a consumer. */
  constructor(capacity: number = Infinity, options?: NameOptions) {
    checkBound("create queue", "capacity", capacity, 0);
    this.#name = lenientNameIn("create queue", options);
    this.#capacity = capacity;
    const title = titleOf("BlockingQueue", this.#name);
    this.#producers = new WaitQueue<
      PendingPut<T> | undefined,
      boolean | undefined
    >({
      resource: { title, waiters: "stuck" },
      timeoutResult: false,
    });
    this.#consumers = new WaitQueue({
      resource: { title, waiters: "idle" },
      takeBack: () => {
        const item = this.#reserved!.popBack()!;
        // This may exceed the capacity for a while, which beats losing the item.
        if (!this.#handOver(item)) this.#items.pushFront(item);
      },
    });
  }

  /** How many items it holds. */
  get size(): number {
    return this.#items.length;
  }

  /** Waits for room and adds `value`. `IllegalStateError` once it is closed. */
  put(value: T): Promise<void> {
    return this.#put(value, undefined, Infinity) as Promise<void>;
  }

  /** Like `put`, but gives `false` if there is no room within `seconds`. */
  offer(value: T, seconds = 0): Promise<boolean> {
    return this.#put(value, true, seconds) as Promise<boolean>;
  }

  /** Waits for an item. `IllegalStateError` once it is closed and empty. */
  take(): Promise<T> {
    return this.#take("take", Infinity) as Promise<T>;
  }

  /** Gives an item, or `undefined` after `seconds` or once closed and empty. */
  poll(seconds = 0): Promise<T | undefined> {
    return this.#take("poll", seconds) as Promise<T | undefined>;
  }

  /** Takes no more items, not even those of waiting producers. The rest can be taken. */
  close(): void {
    this.#closed = true;
    this.#producers.failAll(() => closedError("put"));
    for (let consumer; (consumer = this.#consumers.shift());) {
      if (consumer.request === "take") {
        consumer.fail(closedError("take"), { quiet: true });
      } else consumer.deliver(nothing(consumer.request));
    }
  }

  /** Closes it. */
  [Symbol.dispose](): void {
    this.close();
  }

  /** Takes items until it is closed and empty. Leaving the loop does not close it. */
  [Symbol.asyncIterator](): AsyncIterableIterator<T> {
    return {
      next: () => this.#take("next", Infinity) as Promise<IteratorResult<T>>,
      [Symbol.asyncIterator]() {
        return this;
      },
    };
  }

  /** @internal */
  [INSPECT](...how: Inspection): string {
    return inspectState(this, {
      name: this.#name,
      size: this.size,
      capacity: this.#capacity,
      isClosed: this.#closed,
      waiting: this.#producers.size + this.#consumers.size,
    }, how);
  }

  #put(item: T, result: true | undefined, seconds: number): Promise<unknown> {
    try {
      checkSeconds("offer", "seconds", seconds);
      const scope = currentScope();
      scope.check();
      if (this.#closed) throw closedError("put");
      if (!this.#handOver(item)) {
        if (this.#items.length >= this.#capacity) {
          return this.#producers.wait({ item, result }, seconds);
        }
        this.#items.pushBack(item);
      }
      return this.#producers.grant(undefined, result, scope);
    } catch (error) {
      return rejection(error);
    }
  }

  #take(method: TakeMethod, seconds: number): Promise<unknown> {
    try {
      checkSeconds("poll", "seconds", seconds);
      const scope = currentScope();
      scope.check();
      const items = this.#items;
      const producer = items.length <= this.#capacity &&
        this.#producers.shift();
      if (producer) {
        const { item, result } = producer.request!;
        items.pushBack(item);
        producer.succeed(result);
      }
      if (items.length > 0) {
        const item = items.popFront()!;
        if (turnIsDue()) {
          return this.#reserve(new Waiter(this.#consumers, method), item);
        }
        scope.noteHandOver();
        return Promise.resolve(wrap(method, item));
      }
      if (!this.#closed) return this.#consumers.wait(method, seconds);
      if (method === "take") throw closedError("take");
      return ready(nothing(method));
    } catch (error) {
      return rejection(error);
    }
  }

  #handOver(item: T): boolean {
    const consumer = this.#consumers.shift();
    if (consumer === undefined) return false;
    if (turnIsDue()) this.#reserve(consumer, item);
    else consumer.deliver(wrap(consumer.request, item));
    return true;
  }

  #reserve(consumer: Waiter<TakeMethod, unknown>, item: T): Promise<unknown> {
    const reserved = this.#reserved ??= new Deque();
    reserved.pushBack(item);
    consumer.hold(() => wrap(consumer.request, reserved.popFront()));
    return consumer.promise;
  }
}

function wrap(method: TakeMethod, value: unknown): unknown {
  return method === "next" ? { done: false, value } : value;
}

function nothing(method: TakeMethod): unknown {
  return method === "next" ? { done: true, value: undefined } : undefined;
}

function closedError(verb: "put" | "take"): IllegalStateError {
  const state = verb === "put" ? "closed" : "closed and empty";
  return new IllegalStateError(`Cannot ${verb}: the queue is ${state}`);
}
