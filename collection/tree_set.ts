import { badArgument, checkFunction, checkIterable } from "../_core/check.ts";
import { haveEqualElements } from "./_equality.ts";
import { INSPECT, inspectAs, type Inspection } from "../_core/inspect.ts";
import { type Compare, natural } from "./_natural.ts";
import { Sorted } from "./_sorted.ts";
import { ABSENT, type Tree, treeFor } from "./_tree.ts";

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

function itself<T>(value: T): T {
  return value;
}

/**
 * A mutable set that keeps its elements sorted. Elements that tie are the same
 * element. `add`, `has`, `delete`, and the searches `floor`, `ceiling`, `lower`
 * and `higher`, take O(log n). Like a `Set`, it may change while it is iterated:
 * each step gives the least element after the last one.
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
export class TreeSet<T> extends Sorted<T, T> {
  readonly #tree: Tree<T, undefined>;

  /** Makes an empty set, in natural order by default. */
  constructor(compare?: (a: T, b: T) => number);
  constructor(source: Compare<T> | Tree<T, undefined> = natural) {
    const tree = treeFor("set", "TreeSet", source);
    super(tree, itself);
    this.#tree = tree;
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

  /** Adds `value` unless it is there, and returns this set. */
  add(value: T): this {
    this.#tree.set(value, undefined);
    return this;
  }

  /** Removes `value`, and tells whether it was there. */
  delete(value: T): boolean {
    return this.#tree.delete(value);
  }

  /** Removes all the elements. */
  clear(): void {
    this.#tree.clear();
  }

  /**
   * Gives the elements from `from` up to but not including `until`. `undefined`
   * leaves that end open.
   */
  range(from?: T, until?: T): IteratorObject<T, undefined> {
    return this.#tree.walk(itself, "up", from, until);
  }

  /** An independent set with the same elements and order, in O(1). */
  clone(): TreeSet<T> {
    return setOf(this.#tree.clone());
  }

  /** Whether `other` is a `TreeSet` with equal elements in the same order. */
  equals(other: unknown): boolean {
    return other instanceof TreeSet && haveEqualElements(this, other);
  }

  /** A new set, in this one's order, of the elements of either. */
  union(other: SetLike<T>): TreeSet<T> {
    checkSet("take the union", other);
    const result = setOf(this.#tree.clone());
    for (const value of other.keys()) result.add(value);
    return result;
  }

  /** A new set of the elements that `other` has too. */
  intersection(other: SetLike<T>): TreeSet<T> {
    checkSet("intersect", other);
    return this.#filter((value) => other.has(value));
  }

  /** A new set of the elements that `other` lacks. */
  difference(other: SetLike<T>): TreeSet<T> {
    checkSet("take the difference", other);
    return this.#filter((value) => !other.has(value));
  }

  /** A new set, in this one's order, of the elements of exactly one. */
  symmetricDifference(other: SetLike<T>): TreeSet<T> {
    checkSet("take the difference", other);
    const result = setOf(this.#tree.clone());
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
    return this.#tree.walk(itself);
  }

  /** Gives the elements, in order. */
  keys(): SetIterator<T> {
    return this.values();
  }

  /** Gives `[value, value]` for each element, as a `Set` does. */
  entries(): SetIterator<[T, T]> {
    return this.#tree.walk((value): [T, T] => [value, value]);
  }

  /** Gives the elements, in order. */
  [Symbol.iterator](): SetIterator<T> {
    return this.values();
  }

  /** @internal */
  [INSPECT](...how: Inspection): string {
    return inspectAs(this, "TreeSet", this.size, () => new Set(this), how);
  }

  #filter(test: (value: T) => boolean): TreeSet<T> {
    return setOf(
      this.#tree.transform<undefined>((x) => test(x) ? undefined : ABSENT),
    );
  }
}

// The constructor takes a tree too, which its public signature leaves out.
function setOf<T>(tree: Tree<T, undefined>): TreeSet<T> {
  return new TreeSet(tree as never);
}
