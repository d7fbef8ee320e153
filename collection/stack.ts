import { checkIterable } from "../_core/check.ts";
import { checkNoElements, noElement } from "./_check.ts";
import {
  exposeElements,
  haveEqualElements,
  unlistGetters,
} from "./_equality.ts";
import { INSPECT, inspectAs, type Inspection } from "../_core/inspect.ts";
import { lazily } from "./_lazy.ts";

/**
 * A mutable stack: last in, first out. It is written and iterated from the top,
 * so `Stack.from(stack)` is a copy.
 *
 * @example
 * ```ts
 * import { Stack } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * const stack = Stack.of("top", "bottom");
 * stack.push("new");
 * assertEquals([...stack], ["new", "top", "bottom"]);
 * assertEquals(stack.pop(), "new");
 * ```
 */
export class Stack<T> implements Iterable<T> {
  // The top is last.
  #values: T[] = [];

  static {
    unlistGetters(this.prototype, "top");
  }

  /** An empty stack. For one with elements, use `from` or `of`. */
  constructor() {
    checkNoElements("stack", "Stack", arguments[0]);
    exposeElements(this);
  }

  /** An empty stack. */
  static empty<T>(): Stack<T> {
    return new Stack();
  }

  /** A stack of `values`, with the first on top. */
  static of<T>(...values: T[]): Stack<T> {
    return Stack.from(values);
  }

  /** A stack of the elements of `xs`, with the first on top. */
  static from<T>(xs: Iterable<T>): Stack<T> {
    checkIterable("create stack", "xs", xs);
    const stack = new Stack<T>();
    stack.#values = Array.from(xs).reverse();
    return stack;
  }

  /** How many elements there are. */
  get size(): number {
    return this.#values.length;
  }

  /** Whether there is no element. */
  get isEmpty(): boolean {
    return this.#values.length === 0;
  }

  /** The element on top, or `NoSuchElementError`. */
  get top(): T {
    if (this.size === 0) throw noElement("get the top", "stack");
    return this.#values.at(-1)!;
  }

  /** Pushes each of `values`, so the last is on top. Returns the new size. */
  push(...values: T[]): number {
    for (const value of values) this.#values.push(value);
    return this.size;
  }

  /** Pushes each element, or none if reading fails. Returns the new size. */
  pushAll(xs: Iterable<T>): number {
    checkIterable("push", "xs", xs);
    for (const x of Array.from(xs)) this.#values.push(x);
    return this.size;
  }

  /** Removes and returns the element on top, or `NoSuchElementError`. */
  pop(): T {
    if (this.size === 0) throw noElement("pop", "stack");
    return this.#values.pop()!;
  }

  /** Removes all the elements. */
  clear(): void {
    this.#values.length = 0;
  }

  /** An independent stack with the same elements. */
  clone(): Stack<T> {
    return Stack.from(this);
  }

  /** A new array of the elements, from the top down. */
  toArray(): T[] {
    return Array.from(this);
  }

  /** The same array, for `JSON.stringify`. */
  toJSON(): T[] {
    return Array.from(this);
  }

  /** Whether `other` is a `Stack` with equal elements in the same order. */
  equals(other: unknown): boolean {
    return other instanceof Stack && haveEqualElements(this, other);
  }

  /** Gives the elements from the top down, but none popped in the meantime. */
  [Symbol.iterator](): IteratorObject<T, undefined> {
    const values = this.#values;
    return lazily([], function* () {
      for (let i = values.length; i > 0; i = Math.min(i - 1, values.length)) {
        yield values[i - 1]!;
      }
    });
  }

  /** @internal */
  [INSPECT](...how: Inspection): string {
    return inspectAs(this, "Stack", this.size, () => [...this], how);
  }
}
