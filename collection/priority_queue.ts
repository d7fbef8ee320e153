import { checkIterable } from "../_core/check.ts";
import { checkCompare, noElement } from "./_check.ts";
import {
  exposeElements,
  haveEqualElements,
  unlistGetters,
} from "./_equality.ts";
import { INSPECT, inspectAs, type Inspection } from "../_core/inspect.ts";
import { lazily } from "./_lazy.ts";
import { checkComparable, type Compare, natural, toOrder } from "./_natural.ts";

// Two fixed functions and not a closure for each queue, which the engine would
// not inline.
function isLessBy<T>(compare: Compare<T>, a: T, b: T): boolean {
  return toOrder(compare(a, b)) < 0;
}

function isNaturallyLess<T>(_: Compare<T>, a: T, b: T): boolean {
  return typeof a === "number" && typeof b === "number" && b === b
    ? a < b
    : natural(a, b) < 0;
}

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
  // The heap ends here. Shrinking the array at each removal would be slower.
  #size = 0;
  readonly #compare: Compare<T>;
  readonly #isLess: typeof isLessBy<T>;

  static {
    unlistGetters(this.prototype, "head");
  }

  /** Makes an empty queue, in natural order by default. */
  constructor(compare: (a: T, b: T) => number = natural) {
    checkCompare("priority queue", "PriorityQueue", compare);
    this.#compare = compare;
    this.#isLess = compare === natural ? isNaturallyLess : isLessBy;
    exposeElements(this);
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
    return this.#size;
  }

  /** Whether there is no element. */
  get isEmpty(): boolean {
    return this.#size === 0;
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
    const isLess = this.#isLess;
    const end = this.#size - 1;
    if (end < 0) throw noElement("dequeue", "queue");
    const greatest = heap[0]!;
    const last = heap[end]!;
    // The hole at the root sinks to a leaf, then rises until `last` fits it.
    // That takes half the comparisons, as `last` belongs near the bottom.
    let hole = 0;
    try {
      for (let child = 1; child < end; child = hole << 1 | 1) {
        // Added, not tested: a processor would guess half of these branches wrong.
        child += +isLess(compare, heap[child]!, heap[child + 1]!);
        heap[hole] = heap[child]!;
        hole = child;
      }
      while (hole > 0 && isLess(compare, heap[(hole - 1) >> 1]!, last)) {
        hole = lowerParent(heap, hole);
      }
    } catch (error) {
      while (hole > 0) hole = lowerParent(heap, hole);
      heap[0] = greatest;
      throw error;
    }
    heap[hole] = last;
    this.#dropLast();
    return greatest;
  }

  /**
   * Removes `value` once, and tells whether it was there. It is found as
   * `includes` would find it, in O(n): one that only ties with it is another.
   */
  remove(value: T): boolean {
    const index = this.#indexOf(value, 0);
    if (index < 0) return false;
    const end = this.#size - 1;
    if (index < end) this.#settle(this.#heap[end]!, index, end);
    this.#dropLast();
    return true;
  }

  /**
   * Moves `value` to its place after its priority has changed, and tells whether
   * it was there. It is found as in `remove`. Call this before you change
   * another element's priority, or use the queue again.
   */
  update(value: T): boolean {
    const index = this.#indexOf(value, 0);
    if (index < 0) return false;
    if (this.#indexOf(value, index + 1) < 0) {
      this.#settle(value, index, this.#size);
    } else {
      // It is queued twice, and settling one trusts the place of the other.
      const all = this.#heap.slice(0, this.#size);
      this.#heap = PriorityQueue.from(all, this.#compare).#heap;
    }
    return true;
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
    this.#size = 0;
  }

  /** An independent queue with the same elements and order. */
  clone(): PriorityQueue<T> {
    const copy = new PriorityQueue(this.#compare);
    copy.#heap = this.#heap.slice(0, this.#size);
    copy.#size = this.#size;
    return copy;
  }

  /** A new array of the elements, greatest first. */
  toArray(): T[] {
    return Array.from(this);
  }

  /** The same array, for `JSON.stringify`. */
  toJSON(): T[] {
    return Array.from(this);
  }

  /** Whether `other` is a `PriorityQueue` with equal elements in the same order. */
  equals(other: unknown): boolean {
    return other instanceof PriorityQueue && haveEqualElements(this, other);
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
    return inspectAs(this, "PriorityQueue", this.size, () => [...this], how);
  }

  #indexOf(value: T, from: number): number {
    const index = Number.isNaN(value)
      ? this.#heap.findIndex((x, i) => i >= from && Number.isNaN(x))
      : this.#heap.indexOf(value, from);
    return index < this.#size ? index : -1;
  }

  #add(value: T): void {
    const size = this.#size;
    if (size === 0) checkComparable("enqueue", this.#compare, value);
    this.#settle(value, size, size);
    this.#size = size + 1;
  }

  #dropLast(): void {
    const end = --this.#size;
    // A number holds no memory, and an array of numbers only is faster.
    if (typeof this.#heap[end] !== "number") this.#heap[end] = undefined as T;
  }

  // Puts `value` in `hole`, or as far above or below it as it belongs, in a heap
  // that ends at `end`. Nothing moves until all the comparisons have succeeded.
  #settle(value: T, hole: number, end: number): void {
    const heap = this.#heap;
    const compare = this.#compare;
    const isLess = this.#isLess;
    let place = hole;
    while (place > 0 && isLess(compare, heap[(place - 1) >> 1]!, value)) {
      place = (place - 1) >> 1;
    }
    if (place === hole) {
      for (let child; (child = 2 * place + 1) < end; place = child) {
        if (child + 1 < end) {
          child += +isLess(compare, heap[child]!, heap[child + 1]!);
        }
        if (!isLess(compare, value, heap[child]!)) break;
      }
    }
    while (hole > place) hole = lowerParent(heap, hole);
    for (; place > hole; place = (place - 1) >> 1) {
      const displaced = heap[place]!;
      heap[place] = value;
      value = displaced;
    }
    heap[hole] = value;
  }
}

/** Fills `hole` with its parent, and returns the hole that this leaves. */
function lowerParent<T>(heap: T[], hole: number): number {
  const parent = (hole - 1) >> 1;
  heap[hole] = heap[parent]!;
  return parent;
}
