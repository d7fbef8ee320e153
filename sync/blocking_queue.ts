import { Deque } from "@std/data-structures/deque";
import { checkBound, checkSeconds } from "../_core/check.ts";
import { IllegalStateError } from "../_core/errors.ts";
import { ready, rejection } from "../_core/promise.ts";
import { currentScope } from "../_core/scope.ts";
import { turnIsDue } from "../_core/turn.ts";
import { Waiter, WaitQueue } from "../_core/wait_queue.ts";

/** The method that wants an item, which decides the shape of its result. */
type Taker = "take" | "poll" | "next";

/** An item on its way in, and the result for its giver once it is in. */
interface PendingPut<T> {
  readonly item: T;
  readonly receipt: true | undefined;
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
 * assertEquals(await Array.fromAsync(queue), [1, 2, 3]);
 * ```
 */
export class BlockingQueue<T> implements AsyncIterable<T>, Disposable {
  readonly #capacity: number;
  readonly #items = new Deque<T>();
  // One item for each taker that is held until the event loop has turned. They
  // are paired only then, so that an interrupt of one keeps the items in order.
  #reserved: Deque<T> | undefined = undefined;
  #closed = false;
  // Givers wait only while there is no room, and takers only while there is
  // neither an item nor a giver.
  readonly #givers = new WaitQueue<
    PendingPut<T> | undefined,
    boolean | undefined
  >({
    timeoutResult: false,
  });
  readonly #takers = new WaitQueue<Taker, unknown>({
    takeBack: () => {
      const item = this.#reserved!.popBack()!;
      // This may exceed the capacity for a while, which beats losing the item.
      if (!this.#handOver(item)) this.#items.pushFront(item);
    },
  });

  /** Makes a queue of `capacity` items at most. With 0, a giver waits for a taker. */
  constructor(capacity: number = Infinity) {
    checkBound("create queue", "capacity", capacity, 0);
    this.#capacity = capacity;
  }

  /** How many items it holds. */
  get size(): number {
    return this.#items.length;
  }

  /** Waits for room and adds `value`. `IllegalStateError` once it is closed. */
  put(value: T): Promise<void> {
    return this.#give(value, undefined, Infinity) as Promise<void>;
  }

  /** Like `put`, but gives `false` if there is no room within `seconds`. */
  offer(value: T, seconds = 0): Promise<boolean> {
    return this.#give(value, true, seconds) as Promise<boolean>;
  }

  /** Waits for an item. `IllegalStateError` once it is closed and empty. */
  take(): Promise<T> {
    return this.#take("take", Infinity) as Promise<T>;
  }

  /** Gives an item, or `undefined` after `seconds` or once closed and empty. */
  poll(seconds = 0): Promise<T | undefined> {
    return this.#take("poll", seconds) as Promise<T | undefined>;
  }

  /** Takes no more items, not even those of waiting givers. The rest can be taken. */
  close(): void {
    this.#closed = true;
    this.#givers.failAll(() => closedError("put"));
    for (let taker; (taker = this.#takers.shift());) {
      if (taker.request === "take") taker.fail(closedError("take"), true);
      else taker.deliver(nothing(taker.request));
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

  #give(item: T, receipt: true | undefined, seconds: number): Promise<unknown> {
    try {
      checkSeconds("offer", "seconds", seconds);
      currentScope().check();
      if (this.#closed) throw closedError("put");
      if (!this.#handOver(item)) {
        if (this.#items.length >= this.#capacity) {
          return this.#givers.wait({ item, receipt }, seconds);
        }
        this.#items.pushBack(item);
      }
      return this.#givers.grant(undefined, receipt);
    } catch (error) {
      return rejection(error);
    }
  }

  #take(taker: Taker, seconds: number): Promise<unknown> {
    try {
      checkSeconds("poll", "seconds", seconds);
      const scope = currentScope();
      scope.check();
      const items = this.#items;
      const giver = items.length <= this.#capacity && this.#givers.shift();
      if (giver) {
        const { item, receipt } = giver.request!;
        items.pushBack(item);
        giver.succeed(receipt);
      }
      if (items.length > 0) {
        const item = items.popFront()!;
        if (turnIsDue()) {
          return this.#reserve(new Waiter(this.#takers, taker), item);
        }
        scope.noteHandOver();
        return Promise.resolve(wrap(taker, item));
      }
      if (!this.#closed) return this.#takers.wait(taker, seconds);
      if (taker === "take") throw closedError("take");
      return ready(nothing(taker));
    } catch (error) {
      return rejection(error);
    }
  }

  #handOver(item: T): boolean {
    const taker = this.#takers.shift();
    if (taker === undefined) return false;
    if (turnIsDue()) this.#reserve(taker, item);
    else taker.deliver(wrap(taker.request, item));
    return true;
  }

  #reserve(taker: Waiter<Taker, unknown>, item: T): Promise<unknown> {
    const reserved = this.#reserved ??= new Deque();
    reserved.pushBack(item);
    taker.hold(() => wrap(taker.request, reserved.popFront()));
    return taker.promise;
  }
}

function wrap(taker: Taker, value: unknown): unknown {
  return taker === "next" ? { done: false, value } : value;
}

function nothing(taker: Taker): unknown {
  return taker === "next" ? { done: true, value: undefined } : undefined;
}

function closedError(verb: "put" | "take"): IllegalStateError {
  const state = verb === "put" ? "closed" : "closed and empty";
  return new IllegalStateError(`Cannot ${verb}: the queue is ${state}`);
}
