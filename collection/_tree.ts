// A persistent AVL tree. Nodes never change, and every operation rebuilds only
// the path that it took, through `join`, which alone knows about balance.
import { checkComparable } from "./_natural.ts";

export type Compare<K> = (a: K, b: K) => number;

export interface Node<K, V> {
  readonly left: Tree<K, V>;
  readonly key: K;
  readonly value: V;
  readonly right: Tree<K, V>;
  // The heights of `left` and `right` differ by at most 1.
  readonly height: number;
  readonly size: number;
}

export type Tree<K, V> = Node<K, V> | undefined;

interface Entry<K, V> {
  readonly key: K;
  readonly value: V;
}

export function sizeOf(tree: Tree<unknown, unknown>): number {
  return tree === undefined ? 0 : tree.size;
}

function heightOf(tree: Tree<unknown, unknown>): number {
  return tree === undefined ? 0 : tree.height;
}

function node<K, V>(
  left: Tree<K, V>,
  { key, value }: Entry<K, V>,
  right: Tree<K, V>,
): Node<K, V> {
  const height = Math.max(heightOf(left), heightOf(right)) + 1;
  const size = sizeOf(left) + sizeOf(right) + 1;
  return { left, key, value, right, height, size };
}

/** Like `node`, for subtrees whose heights may differ by 2. */
function rotated<K, V>(
  left: Tree<K, V>,
  entry: Entry<K, V>,
  right: Tree<K, V>,
): Node<K, V> {
  const tilt = heightOf(left) - heightOf(right);
  if (tilt > 1) {
    const { left: outer, right: inner } = left!;
    return heightOf(outer) >= heightOf(inner)
      ? node(outer, left!, node(inner, entry, right))
      : node(
        node(outer, left!, inner!.left),
        inner!,
        node(inner!.right, entry, right),
      );
  }
  if (tilt < -1) {
    const { left: inner, right: outer } = right!;
    return heightOf(outer) >= heightOf(inner)
      ? node(node(left, entry, inner), right!, outer)
      : node(
        node(left, entry, inner!.left),
        inner!,
        node(inner!.right, right!, outer),
      );
  }
  return node(left, entry, right);
}

/** Like `node`, for subtrees of any heights. */
function join<K, V>(
  left: Tree<K, V>,
  entry: Entry<K, V>,
  right: Tree<K, V>,
): Node<K, V> {
  const tilt = heightOf(left) - heightOf(right);
  if (tilt > 2) {
    return rotated(left!.left, left!, join(left!.right, entry, right));
  }
  if (tilt < -2) {
    return rotated(join(left, entry, right!.left), right!, right!.right);
  }
  return rotated(left, entry, right);
}

/** `tree` with these subtrees; `tree` itself if they are the ones it has. */
function rejoin<K, V>(
  left: Tree<K, V>,
  tree: Node<K, V>,
  right: Tree<K, V>,
): Node<K, V> {
  const isSame = left === tree.left && right === tree.right;
  return isSame ? tree : join(left, tree, right);
}

function merge<K, V>(left: Tree<K, V>, right: Tree<K, V>): Tree<K, V> {
  return right ? join(left, edge(right, "left"), withoutFirst(right)) : left;
}

function withoutFirst<K, V>(tree: Node<K, V>): Tree<K, V> {
  if (tree.left === undefined) return tree.right;
  return join(withoutFirst(tree.left), tree, tree.right);
}

/** The first or the last node. */
export function edge<K, V>(
  tree: Node<K, V>,
  side: "left" | "right",
): Node<K, V> {
  for (let next; (next = tree[side]);) tree = next;
  return tree;
}

export function find<K, V>(
  tree: Tree<K, V>,
  key: K,
  compare: Compare<K>,
): Tree<K, V> {
  while (tree !== undefined) {
    const order = compare(key, tree.key);
    if (order < 0) tree = tree.left;
    else if (order > 0) tree = tree.right;
    else break;
  }
  return tree;
}

/** A key that is already there stays, as in a `Map`; only its value changes. */
export function insert<K, V>(
  tree: Tree<K, V>,
  key: K,
  value: V,
  compare: Compare<K>,
): Node<K, V> {
  if (tree === undefined) checkComparable("add", compare, key);
  return put(tree, key, value, compare);
}

function put<K, V>(
  tree: Tree<K, V>,
  key: K,
  value: V,
  compare: Compare<K>,
): Node<K, V> {
  if (tree === undefined) return node(undefined, { key, value }, undefined);
  const { left, right } = tree;
  const order = compare(key, tree.key);
  if (order < 0) return rejoin(put(left, key, value, compare), tree, right);
  if (order > 0) return rejoin(left, tree, put(right, key, value, compare));
  if (Object.is(value, tree.value)) return tree;
  return node(left, { key: tree.key, value }, right);
}

export function remove<K, V>(
  tree: Tree<K, V>,
  key: K,
  compare: Compare<K>,
): Tree<K, V> {
  if (tree === undefined) return undefined;
  const { left, right } = tree;
  const order = compare(key, tree.key);
  if (order < 0) return rejoin(remove(left, key, compare), tree, right);
  if (order > 0) return rejoin(left, tree, remove(right, key, compare));
  return merge(left, right);
}

/** Keeps the keys that pass `test`, which must pass all after one that does. */
export function suffix<K, V>(
  tree: Tree<K, V>,
  test: (key: K) => boolean,
): Tree<K, V> {
  if (tree === undefined) return undefined;
  if (!test(tree.key)) return suffix(tree.right, test);
  return rejoin(suffix(tree.left, test), tree, tree.right);
}

/** Keeps the keys that pass `test`, which must pass all before one that does. */
export function prefix<K, V>(
  tree: Tree<K, V>,
  test: (key: K) => boolean,
): Tree<K, V> {
  if (tree === undefined) return undefined;
  if (!test(tree.key)) return prefix(tree.left, test);
  return rejoin(tree.left, tree, prefix(tree.right, test));
}

export function filter<K, V>(
  tree: Tree<K, V>,
  test: (value: V, key: K) => unknown,
): Tree<K, V> {
  if (tree === undefined) return undefined;
  const left = filter(tree.left, test);
  const isKept = test(tree.value, tree.key);
  const right = filter(tree.right, test);
  return isKept ? rejoin(left, tree, right) : merge(left, right);
}

export function mapValues<K, V, W>(
  tree: Tree<K, V>,
  f: (value: V, key: K) => W,
): Tree<K, W> {
  if (tree === undefined) return undefined;
  const left = mapValues(tree.left, f);
  const entry = { key: tree.key, value: f(tree.value, tree.key) };
  return node(left, entry, mapValues(tree.right, f));
}

/** Gives `pick(node)` for each node, in order. */
export function* walk<K, V, T>(
  tree: Tree<K, V>,
  pick: (node: Node<K, V>) => T,
): Generator<T, void> {
  const above: Node<K, V>[] = [];
  while (true) {
    for (; tree !== undefined; tree = tree.left) above.push(tree);
    const next = above.pop();
    if (next === undefined) return;
    yield pick(next);
    tree = next.right;
  }
}
