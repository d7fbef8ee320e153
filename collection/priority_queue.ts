import { checkFunction } from "../lang/_check.ts";
import { checkIterable, noElement } from "./_check.ts";
import { INSPECT, inspectAs, type Inspection } from "./_inspect.ts";
import { lazily } from "./_lazy.ts";
import { checkComparable, natural } from "./_natural.ts";

/**
 * A mutable queue that gives its greatest element first; elements that tie come
 * in no set order. Adding and removing take O(log n). If the comparator throws,
 * the queue keeps all that it had.
 *
 * @example
 * ```ts
 * import { PriorityQueue } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * const queue = PriorityQueue.of(2, 9);
 * queue.enqueue(5);
 * assertEquals(queue.dequeue(), 9);
 * assertEquals([...queue], [5, 2]);
 * ```
 */
export class PriorityQueue<T> implements Iterable<T> {
  // A binary heap: no element is greater than its parent, at `(index - 1) >> 1`.
  // Not std's `BinaryHeap`, which a comparator that throws leaves out of order.
  #heap: T[] = [];
  readonly #compare: (a: T, b: T) => number;

  /** Makes an empty queue, in natural order by default. */
  constructor(compare: (a: T, b: T) => number = natural) {
    checkFunction("create priority queue", "compare", compare);
    this.#compare = compare;
  }

  /** An empty queue. */
  static empty<T>(compare?: (a: T, b: T) => number): PriorityQueue<T> {
    return new PriorityQueue(compare);
  }

  /** A queue of `values`, in natural order. */
  static of<T>(...values: T[]): PriorityQueue<T> {
    return PriorityQueue.from(values);
  }

  /** A queue of the elements of `xs`. */
  static from<T>(
    xs: Iterable<T>,
    compare?: (a: T, b: T) => number,
  ): PriorityQueue<T> {
    checkIterable("create priority queue", "xs", xs);
    const queue = new PriorityQueue(compare);
    for (const x of xs) queue.#add(x);
    return queue;
  }

  /** How many elements there are. */
  get size(): number {
    return this.#heap.length;
  }

  /** The greatest element, or `NoSuchElementError`. */
  get head(): T {
    if (this.size === 0) throw noElement("get the head", "queue");
    return this.#heap[0]!;
  }

  /** Adds each of `values`. */
  enqueue(...values: T[]): void {
    for (let i = 0; i < values.length; i++) this.#add(values[i]!);
  }

  /** Removes and returns the greatest element, or `NoSuchElementError`. */
  dequeue(): T {
    const heap = this.#heap;
    const compare = this.#compare;
    const end = heap.length - 1;
    if (end < 0) throw noElement("dequeue", "queue");
    // The last element sinks from the root along the greater children. It
    // belongs near the bottom, so its place is looked for from there.
    const last = heap[end]!;
    let place = 0;
    for (let child = 1; child < end; child = 2 * place + 1) {
      place = child + +(compare(heap[child]!, heap[child + 1]!) < 0);
    }
    while (place > 0 && compare(heap[place]!, last) < 0) {
      place = (place - 1) >> 1;
    }
    // Only now does anything move.
    let carried = last;
    for (; place >= 0; place = (place - 1) >> 1) {
      const displaced = heap[place]!;
      heap[place] = carried;
      carried = displaced;
    }
    heap.pop();
    return carried;
  }

  /** Removes all the elements and returns them, greatest first. */
  dequeueAll(): T[] {
    const all = Array.from(this);
    this.clear();
    return all;
  }

  /** Removes all the elements. */
  clear(): void {
    this.#heap = [];
  }

  /** An independent queue with the same elements and order. */
  clone(): PriorityQueue<T> {
    const copy = new PriorityQueue(this.#compare);
    copy.#heap = this.#heap.slice();
    return copy;
  }

  /** Gives the elements that it has now, greatest first, and removes none. */
  [Symbol.iterator](): IteratorObject<T, undefined> {
    const copy = this.clone();
    return lazily([], function* () {
      while (copy.size > 0) yield copy.dequeue();
    });
  }

  /** @internal */
  [INSPECT](...how: Inspection): string {
    return inspectAs("PriorityQueue", this.size, () => [...this], how);
  }

  #add(value: T): void {
    const heap = this.#heap;
    const compare = this.#compare;
    let hole = heap.length;
    if (hole === 0) checkComparable("enqueue", compare, value);
    let place = hole;
    while (place > 0 && compare(heap[(place - 1) >> 1]!, value) < 0) {
      place = (place - 1) >> 1;
    }
    // Only now does anything move.
    heap.push(value);
    for (; hole > place; hole = (hole - 1) >> 1) {
      heap[hole] = heap[(hole - 1) >> 1]!;
    }
    heap[place] = value;
  }
}
