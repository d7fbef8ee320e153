import { badArgument, checkFunction, checkIterable } from "../_core/check.ts";
import { noElement } from "./_check.ts";
import { INSPECT, inspectAs, type Inspection } from "./_inspect.ts";
import { LazyIterator } from "./_lazy.ts";
import { natural } from "./_natural.ts";
import * as trees from "./_tree.ts";

/**
 * A `Set`, a `TreeSet`, or the keys of a map.
 *
 * @internal
 */
interface SetLike<T> {
  has(value: T): boolean;
  keys(): Iterable<T>;
}

function checkSet(action: string, other: SetLike<unknown> | undefined): void {
  if (typeof other?.has !== "function" || typeof other.keys !== "function") {
    throw badArgument(action, "other", "be a set", other);
  }
}

/**
 * A mutable set that keeps its elements sorted. Elements that tie are the same
 * element. `add`, `has` and `delete` take O(log n). Like a `Set`, it may change
 * while it is iterated: each step gives the least element after the last one.
 *
 * @example
 * ```ts
 * import { TreeSet } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * const sizes = TreeSet.of(10, 9).add(100).add(9);
 * assertEquals([...sizes], [9, 10, 100]);
 * assertEquals([sizes.first, sizes.last], [9, 100]);
 * ```
 */
export class TreeSet<T> implements Iterable<T> {
  // Not std's `RedBlackTree`, whose iterators lose their way when it changes.
  #root: trees.Tree<T, undefined>;
  readonly #compare: trees.Compare<T>;

  /** Makes an empty set, in natural order by default. */
  constructor(compare: (a: T, b: T) => number = natural) {
    checkFunction("create set", "compare", compare);
    this.#compare = compare;
  }

  /** An empty set. */
  static empty<T>(compare?: (a: T, b: T) => number): TreeSet<T> {
    return new TreeSet(compare);
  }

  /** A set of `values`, in natural order. */
  static of<T>(...values: T[]): TreeSet<T> {
    return TreeSet.from(values);
  }

  /** A set of the elements of `xs`. */
  static from<T>(
    xs: Iterable<T>,
    compare?: (a: T, b: T) => number,
  ): TreeSet<T> {
    checkIterable("create set", "xs", xs);
    const set = new TreeSet(compare);
    for (const x of xs) set.add(x);
    return set;
  }

  /** How many elements there are. */
  get size(): number {
    return trees.sizeOf(this.#root);
  }

  /** The least element, or `NoSuchElementError`. */
  get first(): T {
    if (!this.#root) throw noElement("get the first element", "set");
    return trees.edge(this.#root, "left").key;
  }

  /** The greatest element, or `NoSuchElementError`. */
  get last(): T {
    if (!this.#root) throw noElement("get the last element", "set");
    return trees.edge(this.#root, "right").key;
  }

  /** Whether `value` is there. */
  has(value: T): boolean {
    return trees.find(this.#root, value, this.#compare) !== undefined;
  }

  /** Adds `value` unless it is there, and returns this set. */
  add(value: T): this {
    this.#root = trees.insert(this.#root, value, undefined, this.#compare);
    return this;
  }

  /** Removes `value`, and tells whether it was there. */
  delete(value: T): boolean {
    const before = this.#root;
    this.#root = trees.remove(before, value, this.#compare);
    return this.#root !== before;
  }

  /** Removes all the elements. */
  clear(): void {
    this.#root = undefined;
  }

  /** A new set, in this one's order, of the elements of either. */
  union(other: SetLike<T>): TreeSet<T> {
    checkSet("take the union", other);
    const result = this.#with(this.#root);
    for (const value of other.keys()) result.add(value);
    return result;
  }

  /** A new set of the elements that `other` has too. */
  intersection(other: SetLike<T>): TreeSet<T> {
    checkSet("intersect", other);
    return this.#with(trees.filter(this.#root, (_, x) => other.has(x)));
  }

  /** A new set of the elements that `other` lacks. */
  difference(other: SetLike<T>): TreeSet<T> {
    checkSet("take the difference", other);
    return this.#with(trees.filter(this.#root, (_, x) => !other.has(x)));
  }

  /** A new set, in this one's order, of the elements of exactly one. */
  symmetricDifference(other: SetLike<T>): TreeSet<T> {
    checkSet("take the difference", other);
    const result = this.#with(this.#root);
    for (const value of other.keys()) {
      if (this.has(value)) result.delete(value);
      else result.add(value);
    }
    return result;
  }

  /** Whether `other` has every element of this set. */
  isSubsetOf(other: SetLike<T>): boolean {
    checkSet("compare sets", other);
    for (const value of this) if (!other.has(value)) return false;
    return true;
  }

  /** Whether this set has every element of `other`. */
  isSupersetOf(other: SetLike<T>): boolean {
    checkSet("compare sets", other);
    for (const value of other.keys()) if (!this.has(value)) return false;
    return true;
  }

  /** Whether `other` has no element of this set. */
  isDisjointFrom(other: SetLike<T>): boolean {
    checkSet("compare sets", other);
    for (const value of this) if (other.has(value)) return false;
    return true;
  }

  /** Calls `f` for each element, in order, with the arguments of a `Set`'s. */
  forEach(f: (value: T, key: T, set: this) => void, thisArg?: unknown): void {
    checkFunction("visit elements", "f", f);
    for (const value of this) f.call(thisArg, value, value, this);
  }

  /** Gives the elements, in order. */
  values(): SetIterator<T> {
    return new LazyIterator(this.#walk((value) => value));
  }

  /** Gives the elements, in order. */
  keys(): SetIterator<T> {
    return this.values();
  }

  /** Gives `[value, value]` for each element, as a `Set` does. */
  entries(): SetIterator<[T, T]> {
    return new LazyIterator(this.#walk((value): [T, T] => [value, value]));
  }

  /** Gives the elements, in order. */
  [Symbol.iterator](): SetIterator<T> {
    return this.values();
  }

  /** @internal */
  [INSPECT](...how: Inspection): string {
    return inspectAs("TreeSet", this.size, () => new Set(this), how);
  }

  #with(root: trees.Tree<T, undefined>): TreeSet<T> {
    const set = new TreeSet(this.#compare);
    set.#root = root;
    return set;
  }

  *#walk<R>(pick: (value: T) => R): Generator<R, void> {
    const walk = (tree: trees.Tree<T, undefined>) =>
      trees.walk(tree, (node) => node.key);
    let root = this.#root;
    let rest = walk(root);
    for (let step; !(step = rest.next()).done;) {
      const last = step.value;
      yield pick(last);
      if (root === this.#root) continue;
      root = this.#root;
      rest = walk(trees.suffix(root, (x) => this.#compare(x, last) > 0));
    }
  }
}
