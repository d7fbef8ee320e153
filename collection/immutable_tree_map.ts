import { checkFunction, checkIterable } from "../_core/check.ts";
import { INSPECT, inspectAs, type Inspection } from "../_core/inspect.ts";
import { type Compare, natural } from "./_natural.ts";
import { haveEqualEntries, setAll, SortedMap } from "./_sorted.ts";
import { ABSENT, type Tree, treeFor } from "./_tree.ts";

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
export class ImmutableTreeMap<K, V> extends SortedMap<K, V>
  implements ReadonlyMap<K, V> {
  // Never changed: each update is made on a clone.
  readonly #tree: Tree<K, V>;
  readonly #makeDefault: ((key: K) => V) | undefined;

  private constructor(
    source: Compare<K> | Tree<K, V> = natural,
    makeDefault?: (key: K) => V,
  ) {
    const tree = treeFor("map", "ImmutableTreeMap", source);
    super(tree);
    this.#tree = tree;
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

  /** The value of `key`; failing that, the default or `undefined`. */
  get(key: K): V | undefined {
    const value = this.#tree.get(key);
    return value === ABSENT ? this.#makeDefault?.call(undefined, key) : value;
  }

  /** This map with `value` for `key`. */
  updated(key: K, value: V): this {
    return this.#edit((tree) => tree.set(key, value));
  }

  /** This map without `key`. */
  removed(key: K): this {
    return this.#edit((tree) => tree.delete(key));
  }

  /**
   * This map with what `f` makes of the value of `key`. In and out, `undefined`
   * stands for no entry.
   */
  updatedWith(key: K, f: (value: V | undefined) => V | undefined): this {
    checkFunction("update", "f", f);
    const old = this.#tree.get(key);
    const value = f(old === ABSENT ? undefined : old);
    return value === undefined ? this.removed(key) : this.updated(key, value);
  }

  /** This map with `entries` too. Their values win. */
  concat(entries: Iterable<readonly [K, V]>): this {
    return this.#edit((tree) => setAll(tree, entries));
  }

  /** This map without any of `keys`. */
  removedAll(keys: Iterable<K>): this {
    checkIterable("remove keys", "keys", keys);
    return this.#edit((tree) => {
      for (const key of keys) tree.delete(key);
    });
  }

  /** The entries that pass `test`. */
  filter(test: (value: V, key: K) => unknown): this {
    checkFunction("filter", "test", test);
    return this.#part(
      this.#tree.transform<V>((key, value) =>
        test(value, key) ? value : ABSENT
      ),
    );
  }

  /** The same keys with the values that `f` gives, and no default. */
  transform<W>(f: (value: V, key: K) => W): ImmutableTreeMap<K, W> {
    checkFunction("transform", "f", f);
    return new ImmutableTreeMap(
      this.#tree.transform<W>((key, value) => f(value, key)),
    );
  }

  /**
   * This map with a `get` that gives `makeDefault(key)` for a missing key, and
   * stores nothing: `has` stays false. Maps made from it keep the default.
   */
  withDefault(makeDefault: (key: K) => V): { get(key: K): V } & this {
    checkFunction("set a default", "makeDefault", makeDefault);
    const map = new ImmutableTreeMap(this.#tree, makeDefault);
    return map as { get(key: K): V } & this;
  }

  /**
   * The entries from the key `from` up to but not including `until`, in
   * O(log n). `undefined` leaves that end open.
   */
  range(from?: K, until?: K): this {
    return this.#part(this.#tree.between(from, until));
  }

  /**
   * Whether `other` is an `ImmutableTreeMap` with equal entries in the same
   * order. Defaults do not count.
   */
  equals(other: unknown): boolean {
    return other instanceof ImmutableTreeMap && haveEqualEntries(this, other);
  }

  /** @internal */
  [INSPECT](...how: Inspection): string {
    return inspectAs(
      this,
      "ImmutableTreeMap",
      this.size,
      () => new Map(this),
      how,
    );
  }

  #edit(change: (tree: Tree<K, V>) => void): this {
    const tree = this.#tree.clone();
    change(tree);
    return tree.changes === 0 ? this : this.#with(tree);
  }

  #part(tree: Tree<K, V>): this {
    return tree.size === this.#tree.size ? this : this.#with(tree);
  }

  // Typed `this`, so that a map with a default keeps its narrower `get`.
  #with(tree: Tree<K, V>): this {
    return new ImmutableTreeMap(tree, this.#makeDefault) as this;
  }
}
