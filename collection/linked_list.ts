import { Deque } from "@std/data-structures/deque";
import { checkInteger, checkIterable } from "../_core/check.ts";
import { checkNoElements, noElement } from "./_check.ts";
import { exposeElements, haveEqualElements } from "./_equality.ts";
import { INSPECT, inspectAs, type Inspection } from "../_core/inspect.ts";
import { lazily } from "./_lazy.ts";

/**
 * A mutable list that grows and shrinks at both ends in amortized O(1), unlike
 * an array, whose `shift` and `unshift` move every element.
 *
 * @example
 * ```ts
 * import { LinkedList } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * const line = LinkedList.of("a", "b");
 * line.push("c");
 * assertEquals(line.shift(), "a");
 * assertEquals([...line], ["b", "c"]);
 * ```
 */
export class LinkedList<T> implements Iterable<T> {
  readonly #values = new Deque<T>();

  /** An empty list. For one with elements, use `from` or `of`. */
  constructor() {
    checkNoElements("list", "LinkedList", arguments[0]);
    exposeElements(this);
  }

  /** An empty list. */
  static empty<T>(): LinkedList<T> {
    return new LinkedList();
  }

  /** A list of `values`. */
  static of<T>(...values: T[]): LinkedList<T> {
    return LinkedList.from(values);
  }

  /** A list of the elements of `xs`. */
  static from<T>(xs: Iterable<T>): LinkedList<T> {
    checkIterable("create list", "xs", xs);
    const list = new LinkedList<T>();
    for (const x of xs) list.#values.pushBack(x);
    return list;
  }

  /** How many elements there are. */
  get size(): number {
    return this.#values.length;
  }

  /** Whether there is no element. */
  get isEmpty(): boolean {
    return this.#values.length === 0;
  }

  /** The element at `index`, from the end if negative, or `undefined`. */
  at(index: number): T | undefined {
    checkInteger("get an element", "index", index);
    return this.#values.at(index);
  }

  /** Adds `values` at the end, and returns the new size. */
  push(...values: T[]): number {
    for (const value of values) this.#values.pushBack(value);
    return this.size;
  }

  /** Adds `values` at the start, in their order, and returns the new size. */
  unshift(...values: T[]): number {
    for (const value of values.reverse()) this.#values.pushFront(value);
    return this.size;
  }

  /** Removes and returns the last element, or `NoSuchElementError`. */
  pop(): T {
    if (this.size === 0) throw noElement("pop", "list");
    return this.#values.popBack()!;
  }

  /** Removes and returns the first element, or `NoSuchElementError`. */
  shift(): T {
    if (this.size === 0) throw noElement("shift", "list");
    return this.#values.popFront()!;
  }

  /** Removes all the elements. */
  clear(): void {
    this.#values.clear();
  }

  /** An independent list with the same elements. */
  clone(): LinkedList<T> {
    return LinkedList.from(this);
  }

  /** A new array of the elements, first to last. */
  toArray(): T[] {
    return Array.from(this);
  }

  /** The same array, for `JSON.stringify`. */
  toJSON(): T[] {
    return Array.from(this);
  }

  /** Whether `other` is a `LinkedList` with equal elements in the same order. */
  equals(other: unknown): boolean {
    return other instanceof LinkedList && haveEqualElements(this, other);
  }

  /** Gives the elements by position, first to last, as an array does. */
  [Symbol.iterator](): IteratorObject<T, undefined> {
    return lazily([], () => this.#values[Symbol.iterator]());
  }

  /** @internal */
  [INSPECT](...how: Inspection): string {
    return inspectAs(this, "LinkedList", this.size, () => [...this], how);
  }
}
