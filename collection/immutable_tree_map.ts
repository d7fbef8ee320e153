import { badArgument, checkFunction, checkIterable } from "../_core/check.ts";
import { noElement } from "./_check.ts";
import { INSPECT, inspectAs, type Inspection } from "./_inspect.ts";
import { LazyIterator } from "./_lazy.ts";
import { natural } from "./_natural.ts";
import * as trees from "./_tree.ts";

/**
 * A sorted map that never changes. An update takes O(log n) and gives a new
 * map, which shares nearly all its memory with the old one. Keys that tie are
 * the same key. Callbacks take the value and then the key, as `forEach` does.
 *
 * @example
 * ```ts
 * import { ImmutableTreeMap } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * const before = ImmutableTreeMap.of(["b", 2], ["c", 3]);
 * const after = before.updated("a", 1).removed("c");
 * assertEquals([...after], [["a", 1], ["b", 2]]);
 * assertEquals([...before.keys()], ["b", "c"]);
 * ```
 */
export class ImmutableTreeMap<K, V> implements ReadonlyMap<K, V> {
  readonly #root: trees.Tree<K, V>;
  readonly #compare: trees.Compare<K>;
  readonly #makeDefault: ((key: K) => V) | undefined;

  private constructor(
    compare: trees.Compare<K> = natural,
    root?: trees.Tree<K, V>,
    makeDefault?: (key: K) => V,
  ) {
    checkFunction("create map", "compare", compare);
    this.#root = root;
    this.#compare = compare;
    this.#makeDefault = makeDefault;
  }

  /** An empty map, in the natural order of its keys by default. */
  static empty<K, V>(compare?: (a: K, b: K) => number): ImmutableTreeMap<K, V> {
    return new ImmutableTreeMap(compare);
  }

  /** A map of `entries`, in natural order. A key's last value wins. */
  static of<K, V>(...entries: (readonly [K, V])[]): ImmutableTreeMap<K, V> {
    return ImmutableTreeMap.from(entries);
  }

  /** A map of `entries`. A key's last value wins. */
  static from<K, V>(
    entries: Iterable<readonly [K, V]>,
    compare?: (a: K, b: K) => number,
  ): ImmutableTreeMap<K, V> {
    return new ImmutableTreeMap<K, V>(compare).concat(entries);
  }

  /** How many entries there are. */
  get size(): number {
    return trees.sizeOf(this.#root);
  }

  /** The entry with the least key, or `NoSuchElementError`. */
  get first(): [K, V] {
    if (!this.#root) throw noElement("get the first entry", "map");
    return entryOf(trees.edge(this.#root, "left"));
  }

  /** The entry with the greatest key, or `NoSuchElementError`. */
  get last(): [K, V] {
    if (!this.#root) throw noElement("get the last entry", "map");
    return entryOf(trees.edge(this.#root, "right"));
  }

  /** The value of `key`; failing that, the default or `undefined`. */
  get(key: K): V | undefined {
    const node = this.#find(key);
    return node ? node.value : this.#makeDefault?.call(undefined, key);
  }

  /** Whether `key` has an entry. A default does not count. */
  has(key: K): boolean {
    return this.#find(key) !== undefined;
  }

  /** This map with `value` for `key`. */
  updated(key: K, value: V): this {
    return this.#with(trees.insert(this.#root, key, value, this.#compare));
  }

  /** This map without `key`. */
  removed(key: K): this {
    return this.#with(trees.remove(this.#root, key, this.#compare));
  }

  /**
   * This map with what `f` makes of the value of `key`. In and out, `undefined`
   * stands for no entry.
   */
  updatedWith(key: K, f: (value: V | undefined) => V | undefined): this {
    checkFunction("update", "f", f);
    const value = f(this.#find(key)?.value);
    return value === undefined ? this.removed(key) : this.updated(key, value);
  }

  /** This map with `entries` too. Their values win. */
  concat(entries: Iterable<readonly [K, V]>): this {
    checkIterable("add entries", "entries", entries);
    let root = this.#root;
    for (const entry of entries) {
      if (!Array.isArray(entry) || entry.length < 2) {
        throw badArgument("add entries", "each", "be [key, value]", entry);
      }
      root = trees.insert(root, entry[0], entry[1], this.#compare);
    }
    return this.#with(root);
  }

  /** This map without any of `keys`. */
  removedAll(keys: Iterable<K>): this {
    checkIterable("remove keys", "keys", keys);
    let root = this.#root;
    for (const key of keys) root = trees.remove(root, key, this.#compare);
    return this.#with(root);
  }

  /** The entries that pass `test`. */
  filter(test: (value: V, key: K) => unknown): this {
    checkFunction("filter", "test", test);
    return this.#with(trees.filter(this.#root, test));
  }

  /** The same keys with the values that `f` gives, and no default. */
  transform<W>(f: (value: V, key: K) => W): ImmutableTreeMap<K, W> {
    checkFunction("transform", "f", f);
    return new ImmutableTreeMap(this.#compare, trees.mapValues(this.#root, f));
  }

  /**
   * This map with a `get` that gives `makeDefault(key)` for a missing key, and
   * stores nothing. Maps made from it keep the default.
   */
  withDefault(makeDefault: (key: K) => V): { get(key: K): V } & this {
    checkFunction("set a default", "makeDefault", makeDefault);
    const map = new ImmutableTreeMap(this.#compare, this.#root, makeDefault);
    return map as { get(key: K): V } & this;
  }

  /** The entries from the key `from` up to but not including `until`. */
  range(from: K, until: K): this {
    const compare = this.#compare;
    const rest = trees.suffix(this.#root, (key) => !(compare(key, from) < 0));
    return this.#with(trees.prefix(rest, (key) => compare(key, until) < 0));
  }

  /** Calls `f` for each entry, in order. */
  forEach(f: (value: V, key: K, map: this) => void, thisArg?: unknown): void {
    checkFunction("visit entries", "f", f);
    for (const [key, value] of this) f.call(thisArg, value, key, this);
  }

  /** Gives the keys, in order. */
  keys(): MapIterator<K> {
    return new LazyIterator(trees.walk(this.#root, (node) => node.key));
  }

  /** Gives the values, in the order of their keys. */
  values(): MapIterator<V> {
    return new LazyIterator(trees.walk(this.#root, (node) => node.value));
  }

  /** Gives the entries, in order. */
  entries(): MapIterator<[K, V]> {
    return new LazyIterator(trees.walk(this.#root, entryOf));
  }

  /** Gives the entries, in order. */
  [Symbol.iterator](): MapIterator<[K, V]> {
    return this.entries();
  }

  /** @internal */
  [INSPECT](...how: Inspection): string {
    return inspectAs("ImmutableTreeMap", this.size, () => new Map(this), how);
  }

  #find(key: K): trees.Tree<K, V> {
    return trees.find(this.#root, key, this.#compare);
  }

  // Typed `this`, so that a map with a default keeps its narrower `get`.
  #with(root: trees.Tree<K, V>): this {
    if (root === this.#root) return this;
    return new ImmutableTreeMap(this.#compare, root, this.#makeDefault) as this;
  }
}

function entryOf<K, V>(node: trees.Node<K, V>): [K, V] {
  return [node.key, node.value];
}
