import { checkFunction } from "../_core/check.ts";
import { INSPECT, inspectAs, type Inspection } from "../_core/inspect.ts";
import { type Compare, natural } from "./_natural.ts";
import { haveEqualEntries, setAll, SortedMap } from "./_sorted.ts";
import { ABSENT, entryOf, type Tree, treeFor } from "./_tree.ts";

/**
 * A mutable `Map` that keeps its keys sorted. Keys that tie are the same key.
 * `get`, `set`, `delete`, and the searches `floor`, `ceiling`, `lower` and
 * `higher`, take O(log n). It may change while it is iterated: each step gives
 * the least key after the last one.
 *
 * @example
 * ```ts
 * import { TreeMap } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * const grades = TreeMap.of([90, "A"], [0, "F"]).set(80, "B");
 * assertEquals(grades.floor(87), [80, "B"]);
 * assertEquals([...grades.range(50)], [[80, "B"], [90, "A"]]);
 * ```
 */
export class TreeMap<K, V> extends SortedMap<K, V> implements Map<K, V> {
  readonly #tree: Tree<K, V>;

  /** Makes an empty map, in the natural order of its keys by default. */
  constructor(compare?: (a: K, b: K) => number);
  constructor(source: Compare<K> | Tree<K, V> = natural) {
    const tree = treeFor("map", "TreeMap", source);
    super(tree);
    this.#tree = tree;
  }

  /** An empty map. */
  static empty<K, V>(compare?: (a: K, b: K) => number): TreeMap<K, V> {
    return new TreeMap(compare);
  }

  /** A map of `entries`, in natural order. A key's last value wins. */
  static of<K, V>(...entries: (readonly [K, V])[]): TreeMap<K, V> {
    return TreeMap.from(entries);
  }

  /** A map of `entries`. A key's last value wins. */
  static from<K, V>(
    entries: Iterable<readonly [K, V]>,
    compare?: (a: K, b: K) => number,
  ): TreeMap<K, V> {
    const map = new TreeMap<K, V>(compare);
    setAll(map.#tree, entries);
    return map;
  }

  /** The value of `key`, or `undefined`. */
  get(key: K): V | undefined {
    const value = this.#tree.get(key);
    return value === ABSENT ? undefined : value;
  }

  /** The value of `key`, which is first set to `value` if it has none. */
  getOrInsert(key: K, value: V): V {
    return this.#getOrSet(key, () => value);
  }

  /** The value of `key`, which is first set to `make(key)` if it has none. */
  getOrInsertComputed(key: K, make: (key: K) => V): V {
    checkFunction("get a value", "make", make);
    return this.#getOrSet(key, make);
  }

  /** Gives `key` this value, and returns this map. */
  set(key: K, value: V): this {
    this.#tree.set(key, value);
    return this;
  }

  /** Removes `key`, and tells whether it was there. */
  delete(key: K): boolean {
    return this.#tree.delete(key);
  }

  /** Removes all the entries. */
  clear(): void {
    this.#tree.clear();
  }

  /**
   * Gives the entries from the key `from` up to but not including `until`.
   * `undefined` leaves that end open.
   */
  range(from?: K, until?: K): IteratorObject<[K, V], undefined> {
    return this.#tree.walk(entryOf, "up", from, until);
  }

  /** An independent map with the same entries and order, in O(1). */
  clone(): TreeMap<K, V> {
    // The constructor takes a tree too, which its public signature leaves out.
    return new TreeMap(this.#tree.clone() as never);
  }

  /** Whether `other` is a `TreeMap` with equal entries in the same order. */
  equals(other: unknown): boolean {
    return other instanceof TreeMap && haveEqualEntries(this, other);
  }

  /** Its class's name. The `Map` type asks for this. */
  get [Symbol.toStringTag](): string {
    return "TreeMap";
  }

  /** @internal */
  [INSPECT](...how: Inspection): string {
    return inspectAs(this, "TreeMap", this.size, () => new Map(this), how);
  }

  #getOrSet(key: K, make: (key: K) => V): V {
    const found = this.#tree.get(key);
    if (found !== ABSENT) return found;
    const value = make(key);
    this.#tree.set(key, value);
    return value;
  }
}
