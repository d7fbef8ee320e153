// What the three sorted classes have in common, which is all that only reads.
import { badArgument, checkFunction, checkIterable } from "../_core/check.ts";
import { noElement } from "./_check.ts";
import {
  exposeElements,
  haveEqualElements,
  unlistGetters,
} from "./_equality.ts";
import { ABSENT, entryOf, type Tree, type View } from "./_tree.ts";

/**
 * Keys `K` in order, each seen as a `T`: itself in a set, an entry in a map.
 *
 * @internal
 */
export abstract class Sorted<K, T> implements Iterable<T> {
  readonly #tree: Tree<K, unknown>;
  readonly #view: View<K, unknown, T>;

  static {
    unlistGetters(this.prototype, "first", "last");
  }

  protected constructor(tree: Tree<K, unknown>, view: View<K, never, T>) {
    this.#tree = tree;
    this.#view = view as View<K, unknown, T>;
    exposeElements(this);
  }

  /** How many there are. */
  get size(): number {
    return this.#tree.size;
  }

  /** Whether there are none. */
  get isEmpty(): boolean {
    return this.#tree.size === 0;
  }

  /** The least, or `NoSuchElementError`. */
  get first(): T {
    return this.#edge("first", 0);
  }

  /** The greatest, or `NoSuchElementError`. */
  get last(): T {
    return this.#edge("last", this.#tree.size - 1);
  }

  /** Whether `key` is there. */
  has(key: K): boolean {
    return this.#tree.get(key) !== ABSENT;
  }

  /** The greatest at or under `key`, or `undefined`. */
  floor(key: K): T | undefined {
    return this.#tree.at(this.#tree.rank(key, "after") - 1, this.#view);
  }

  /** The least at or over `key`, or `undefined`. */
  ceiling(key: K): T | undefined {
    return this.#tree.at(this.#tree.rank(key, "before"), this.#view);
  }

  /** The greatest under `key`, or `undefined`. */
  lower(key: K): T | undefined {
    return this.#tree.at(this.#tree.rank(key, "before") - 1, this.#view);
  }

  /** The least over `key`, or `undefined`. */
  higher(key: K): T | undefined {
    return this.#tree.at(this.#tree.rank(key, "after"), this.#view);
  }

  /** Gives them all, greatest first. */
  reversed(): IteratorObject<T, undefined> {
    return this.#tree.walk(this.#view, "down");
  }

  /** A new array of them all, in order. */
  toArray(): T[] {
    return Array.from(this);
  }

  /** The same array, for `JSON.stringify`. */
  toJSON(): T[] {
    return Array.from(this);
  }

  abstract [Symbol.iterator](): IteratorObject<T, undefined>;

  #edge(which: string, position: number): T {
    if (this.#tree.size > 0) return this.#tree.at(position, this.#view)!;
    throw this.#view === entryOf as unknown
      ? noElement(`get the ${which} entry`, "map")
      : noElement(`get the ${which} element`, "set");
  }
}

/**
 * The ways to iterate a sorted map.
 *
 * @internal
 */
export abstract class SortedMap<K, V> extends Sorted<K, [K, V]> {
  readonly #tree: Tree<K, V>;

  protected constructor(tree: Tree<K, V>) {
    super(tree, entryOf);
    this.#tree = tree;
  }

  /** Calls `f` for each entry, in order. */
  forEach(f: (value: V, key: K, map: this) => void, thisArg?: unknown): void {
    checkFunction("visit entries", "f", f);
    for (const [key, value] of this) f.call(thisArg, value, key, this);
  }

  /** Gives the keys, in order. */
  keys(): MapIterator<K> {
    return this.#tree.walk((key) => key);
  }

  /** Gives the values, in the order of their keys. */
  values(): MapIterator<V> {
    return this.#tree.walk((_, value) => value);
  }

  /** Gives the entries, in order. */
  entries(): MapIterator<[K, V]> {
    return this.#tree.walk(entryOf);
  }

  /** Gives the entries, in order. */
  [Symbol.iterator](): MapIterator<[K, V]> {
    return this.entries();
  }
}

export function haveEqualEntries<K, V>(
  a: SortedMap<K, V>,
  b: SortedMap<K, V>,
): boolean {
  return haveEqualElements(a.keys(), b.keys()) &&
    haveEqualElements(a.values(), b.values());
}

export function setAll<K, V>(
  tree: Tree<K, V>,
  entries: Iterable<readonly [K, V]>,
): void {
  checkIterable("add entries", "entries", entries);
  for (const entry of entries) {
    if (!Array.isArray(entry) || entry.length < 2) {
      throw badArgument("add entries", "each", "be [key, value]", entry);
    }
    tree.set(entry[0], entry[1]);
  }
}
