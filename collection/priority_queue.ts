import { checkFunction, checkIterable } from "../_core/check.ts";
import { noElement } from "./_check.ts";
import { INSPECT, inspectAs, type Inspection } from "./_inspect.ts";
import { lazily } from "./_lazy.ts";
import { checkComparable, natural } from "./_natural.ts";

type Compare<T> = (a: T, b: T) => number;

// Two fixed functions and not a closure for each queue, which the engine would
// not inline.
function isLessBy<T>(compare: Compare<T>, a: T, b: T): boolean {
  return compare(a, b) < 0;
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

  /** Makes an empty queue, in natural order by default. */
  constructor(compare: (a: T, b: T) => number = natural) {
    checkFunction("create priority queue", "compare", compare);
    this.#compare = compare;
    this.#isLess = compare === natural ? isNaturallyLess : isLessBy;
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
        const left = heap[child]!;
        const right = heap[child + 1]!;
        if (isLess(compare, left, right)) {
          heap[hole] = right;
          hole = child + 1;
        } else {
          heap[hole] = left;
          hole = child;
        }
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
    this.#size = end;
    // A number holds no memory, and an array of numbers only is faster.
    if (typeof last !== "number") heap[end] = undefined as T;
    return greatest;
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
    const isLess = this.#isLess;
    let hole = this.#size;
    if (hole === 0) checkComparable("enqueue", compare, value);
    let place = hole;
    while (place > 0 && isLess(compare, heap[(place - 1) >> 1]!, value)) {
      place = (place - 1) >> 1;
    }
    // Nothing moves until all the comparisons have succeeded.
    while (hole > place) hole = lowerParent(heap, hole);
    heap[hole] = value;
    this.#size++;
  }
}

/** Fills `hole` with its parent, and returns the hole that this leaves. */
function lowerParent<T>(heap: T[], hole: number): number {
  const parent = (hole - 1) >> 1;
  heap[hole] = heap[parent]!;
  return parent;
}
