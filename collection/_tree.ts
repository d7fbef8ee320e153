import { show } from "../_core/check.ts";
import { IllegalArgumentError } from "../_core/errors.ts";
import { checkCompare } from "./_check.ts";
import { LazyIterator } from "./_lazy.ts";
import { checkComparable, type Compare, toOrder } from "./_natural.ts";
import { same } from "./_same.ts";
import {
  asRoot,
  build,
  childrenOf,
  insertEntry,
  leafAt,
  type Node,
  owned,
  removeEntry,
  setChild,
  slice,
} from "./_tree_node.ts";

/** Stands for no entry, where any value may be an entry's. */
export const ABSENT: unique symbol = /* @__PURE__ */ Symbol("absent");

/** Makes what a collection gives for an entry. */
export type View<K, V, T> = (key: K, value: V) => T;

/**
 * The B+ tree under all the sorted classes. It changes in place, but copies
 * first any node that it shares with a clone. So a clone takes O(1), and an
 * immutable map is a tree that is cloned before each change.
 *
 * Not std's `RedBlackTree`, which shares nothing, and whose iterators lose their
 * way when it changes.
 */
export class Tree<K, V> {
  /** How many times it has changed since it was made. */
  changes = 0;
  #owner: object = {};
  #root: Node<K>;
  readonly #compare: Compare<K>;

  constructor(compare: Compare<K>, root?: Node<K>) {
    this.#compare = compare;
    this.#root = root ?? build<K>([], [], this.#owner);
  }

  get size(): number {
    return this.#root.size;
  }

  get(key: K): V | typeof ABSENT {
    let node = this.#root;
    while (!node.isLeaf) node = childrenOf(node)[this.#childFor(node, key)]!;
    const index = this.#search(node.keys, key, 0);
    return index < 0 ? ABSENT : node.items[index] as V;
  }

  /** A key that is already there stays, as in a `Map`; only its value changes. */
  set(key: K, value: V): void {
    if (this.size === 0) checkComparable("add", this.#compare, key);
    this.#change(key, value);
  }

  delete(key: K): boolean {
    return this.#change(key, ABSENT);
  }

  clear(): void {
    this.#root = build<K>([], [], this.#owner);
    this.changes++;
  }

  clone(): Tree<K, V> {
    // The nodes that it owned are shared from now on.
    this.#owner = {};
    return new Tree(this.#compare, this.#root);
  }

  /** How many keys come before `key`, or before its end if it is there. */
  rank(key: K, side: "before" | "after"): number {
    let rank = 0;
    let node = this.#root;
    while (!node.isLeaf) {
      const children = childrenOf(node);
      const index = this.#childFor(node, key);
      for (let i = 0; i < index; i++) rank += children[i]!.size;
      node = children[index]!;
    }
    const index = this.#search(node.keys, key, 0);
    if (index < 0) return rank + ~index;
    return rank + index + (side === "after" ? 1 : 0);
  }

  /** The entry at `position`, counted from 0, if there is one. */
  at<T>(position: number, view: View<K, V, T>): T | undefined {
    if (position < 0 || position >= this.size) return undefined;
    const [{ keys, items }, start] = leafAt(this.#root, position);
    return view(keys[position - start]!, items[position - start] as V);
  }

  /** A tree of the keys from `from` up to `until`, which shares their nodes. */
  between(from: K | undefined, until: K | undefined): Tree<K, V> {
    const [start, end] = this.#ranks(from, until);
    const tree = this.clone();
    if (start >= end) tree.clear();
    else {
      const owner = tree.#owner;
      tree.#root = asRoot(slice(this.#root, start, end, owner), owner);
    }
    return tree;
  }

  /** A tree of the same keys with new values, less those that get `ABSENT`. */
  transform<W>(f: View<K, V, W | typeof ABSENT>): Tree<K, W> {
    const keys: K[] = [];
    const values: W[] = [];
    for (const [key, old] of this.clone().walk(entryOf)) {
      const value = f(key, old);
      if (value === ABSENT) continue;
      keys.push(key);
      values.push(value);
    }
    return new Tree(this.#compare, build(keys, values, {}));
  }

  /**
   * Gives the entries from `from` up to `until`. If the tree changes, it goes
   * on after the last key that it gave; until then it compares no more keys.
   */
  walk<T>(
    view: View<K, V, T>,
    direction: "up" | "down" = "up",
    from?: K,
    until?: K,
  ): IteratorObject<T, undefined> {
    const isUp = direction === "up";
    let last: K | typeof ABSENT = ABSENT;
    // What is left to give lies at the positions from `start` up to `end`.
    let [start, end] = this.#ranks(from, until);
    let changes = this.changes;
    let leaf: Node<K> | undefined;
    let leafStart = 0;
    const next = (): IteratorResult<T, undefined> => {
      if (changes !== this.changes) {
        changes = this.changes;
        leaf = undefined;
        [start, end] = this.#ranks(from, until);
        if (last !== ABSENT && isUp) start = this.rank(last, "after");
        else if (last !== ABSENT) end = this.rank(last, "before");
      }
      if (start >= end) return { done: true, value: undefined };
      const position = isUp ? start++ : --end;
      if (!leaf || position < leafStart || position >= leafStart + leaf.size) {
        [leaf, leafStart] = leafAt(this.#root, position);
      }
      const index = position - leafStart;
      last = leaf.keys[index]!;
      return { done: false, value: view(last, leaf.items[index] as V) };
    };
    return new LazyIterator({ next });
  }

  #ranks(from: K | undefined, until: K | undefined): [number, number] {
    return [
      from === undefined ? 0 : this.rank(from, "before"),
      until === undefined ? this.size : this.rank(until, "before"),
    ];
  }

  #change(key: K, value: V | typeof ABSENT): boolean {
    const root = this.#changed(this.#root, key, value);
    if (root === undefined) return false;
    this.#root = asRoot(root, this.#owner);
    this.changes++;
    return true;
  }

  // Gives `undefined` if there is nothing to change. It compares on the way down
  // and writes on the way up, so a comparator that throws changes nothing.
  #changed(
    node: Node<K>,
    key: K,
    value: V | typeof ABSENT,
  ): Node<K> | undefined {
    if (node.isLeaf) return this.#changedLeaf(node, key, value);
    const index = this.#childFor(node, key);
    const old = childrenOf(node)[index]!;
    const oldSize = old.size;
    const child = this.#changed(old, key, value);
    if (child === undefined) return undefined;
    node = owned(node, this.#owner);
    node.size += child.size - oldSize;
    setChild(node, index, child);
    return node;
  }

  #changedLeaf(
    leaf: Node<K>,
    key: K,
    value: V | typeof ABSENT,
  ): Node<K> | undefined {
    const index = this.#search(leaf.keys, key, 0);
    if (Object.is(value, index < 0 ? ABSENT : leaf.items[index])) return;
    leaf = owned(leaf, this.#owner);
    if (index < 0) insertEntry(leaf, ~index, key, value);
    else if (value === ABSENT) removeEntry(leaf, index);
    else leaf.items[index] = value;
    return leaf;
  }

  #childFor(branch: Node<K>, key: K): number {
    // The first child takes all that is under the second, so its key is skipped.
    const index = this.#search(branch.keys, key, 1);
    return index < 0 ? ~index - 1 : index;
  }

  /** The index of `key`, or else `~index` of where it would go. */
  #search(keys: K[], key: K, low: number): number {
    const compare = this.#compare;
    for (let high = keys.length; low < high;) {
      const middle = (low + high) >> 1;
      const other = keys[middle]!;
      const order = toOrder(compare(key, other));
      if (order < 0) high = middle;
      else if (order > 0) low = middle + 1;
      else {
        if (!same(key, other)) checkTie(compare, key, other, order);
        return middle;
      }
    }
    return ~low;
  }
}

/**
 * The tree for a class's constructor. A user gives it a comparator; the class
 * itself, to make a copy, gives it a tree.
 */
export function treeFor<K, V>(
  noun: string,
  className: string,
  source: Compare<K> | Tree<K, V>,
): Tree<K, V> {
  if (source instanceof Tree) return source;
  checkCompare(noun, className, source);
  return new Tree(source);
}

export function entryOf<K, V>(key: K, value: V): [K, V] {
  return [key, value];
}

// A false tie would make one key stand for another, and lose an entry. It comes
// from `a - b` on what is not a number, or from `a > b ? 1 : 0`.
function checkTie<K>(compare: Compare<K>, a: K, b: K, order: number): void {
  const reverse = toOrder(compare(b, a));
  if (order === 0 && reverse === 0) return;
  throw new IllegalArgumentError(
    `Cannot compare ${show(a)} and ${show(b)}: compare must return opposite ` +
      `signs or 0 both ways, received ${order} and ${reverse}`,
  );
}
