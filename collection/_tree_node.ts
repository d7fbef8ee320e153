// The nodes of a B+ tree, and all that reshapes them. Nothing here compares keys.

// Wider nodes make the tree flatter, but each copy of one dearer.
const MAX_WIDTH = 32;
// Under half, so that a node that was just split is not merged at once. Only
// nodes on the two edges of a tree may be narrower.
const MIN_WIDTH = 8;

/** A leaf holds entries, and a branch nodes. All leaves have the same depth. */
export interface Node<K> {
  readonly isLeaf: boolean;
  // In a branch, the least key under each child. None outlives its entry: once
  // it is removed, its user may change it.
  readonly keys: K[];
  // For each key, its value or its child.
  readonly items: unknown[];
  // How many entries are under it.
  size: number;
  // The tree that holds this token may change the node. Others must copy it.
  readonly owner: object;
}

type Row<K> = Pick<Node<K>, "isLeaf" | "keys" | "items">;

export function childrenOf<K>(branch: Row<K>): Node<K>[] {
  return branch.items as Node<K>[];
}

function rowOf<K>(children: Node<K>[]): Row<K> {
  const keys = children.map((child) => child.keys[0]!);
  return { isLeaf: false, keys, items: children };
}

/** A new node of some of the keys and items of `row`. */
function cut<K>(row: Row<K>, from: number, to: number, owner: object): Node<K> {
  const { isLeaf } = row;
  const items = row.items.slice(from, to);
  const size = isLeaf
    ? items.length
    : (items as Node<K>[]).reduce((sum, child) => sum + child.size, 0);
  return { isLeaf, keys: row.keys.slice(from, to), items, size, owner };
}

/** Spreads `row` evenly over as few nodes as can hold it. */
function pack<K>(row: Row<K>, owner: object): Node<K>[] {
  const count = Math.ceil(row.keys.length / MAX_WIDTH);
  const edge = (i: number) => Math.floor(i * row.keys.length / count);
  const nodes: Node<K>[] = [];
  for (let i = 0; i < count; i++) {
    nodes.push(cut(row, edge(i), edge(i + 1), owner));
  }
  return nodes;
}

/** The root of a tree of entries that are already sorted. */
export function build<K>(keys: K[], items: unknown[], owner: object): Node<K> {
  const size = keys.length;
  return asRoot({ isLeaf: true, keys, items, size, owner }, owner);
}

/** Adds levels above a node that is too wide, and drops needless ones. */
export function asRoot<K>(node: Node<K>, owner: object): Node<K> {
  while (node.keys.length > MAX_WIDTH) {
    node = cut(rowOf(pack(node, owner)), 0, Infinity, owner);
  }
  while (!node.isLeaf && node.keys.length === 1) node = childrenOf(node)[0]!;
  return node;
}

/** `node` if it is `owner`'s, and otherwise a copy that is. */
export function owned<K>(node: Node<K>, owner: object): Node<K> {
  if (node.owner === owner) return node;
  const { isLeaf, keys, items, size } = node;
  return { isLeaf, keys: keys.slice(), items: items.slice(), size, owner };
}

// These two move entries by hand: on arrays this short, `splice` is slower.
export function insertEntry<K>(
  leaf: Node<K>,
  index: number,
  key: K,
  value: unknown,
): void {
  const { keys, items } = leaf;
  for (let i = leaf.size++; i > index; i--) {
    keys[i] = keys[i - 1]!;
    items[i] = items[i - 1];
  }
  keys[index] = key;
  items[index] = value;
}

export function removeEntry<K>(leaf: Node<K>, index: number): void {
  const { keys, items } = leaf;
  for (let i = index, end = --leaf.size; i < end; i++) {
    keys[i] = keys[i + 1]!;
    items[i] = items[i + 1];
  }
  keys.pop();
  items.pop();
}

/** Puts in a changed child, and splits it or merges it if its width is wrong. */
export function setChild<K>(
  branch: Node<K>,
  index: number,
  child: Node<K>,
): void {
  const children = childrenOf(branch);
  const width = child.keys.length;
  children[index] = child;
  if (width >= MIN_WIDTH && width <= MAX_WIDTH) {
    branch.keys[index] = child.keys[0]!;
    return;
  }
  let row: Row<K> = child;
  let count = 1;
  if (width < MIN_WIDTH && children.length > 1) {
    if (index > 0) index--;
    const [left, right] = [children[index]!, children[index + 1]!];
    const keys = left.keys.concat(right.keys);
    row = { isLeaf: child.isLeaf, keys, items: left.items.concat(right.items) };
    count = 2;
  }
  const packed = rowOf(pack(row, branch.owner));
  branch.keys.splice(index, count, ...packed.keys);
  branch.items.splice(index, count, ...packed.items);
}

/** The entries from one position up to another; there must be at least one. */
export function slice<K>(
  node: Node<K>,
  from: number,
  until: number,
  owner: object,
): Node<K> {
  if (from <= 0 && until >= node.size) return node;
  if (node.isLeaf) return cut(node, Math.max(from, 0), until, owner);
  const kept: Node<K>[] = [];
  for (const child of childrenOf(node)) {
    if (from < child.size && until > 0) {
      kept.push(slice(child, from, until, owner));
    }
    from -= child.size;
    until -= child.size;
  }
  return cut(rowOf(kept), 0, Infinity, owner);
}

/** The leaf that holds the entry at `position`, and where that leaf starts. */
export function leafAt<K>(node: Node<K>, position: number): [Node<K>, number] {
  let start = 0;
  while (!node.isLeaf) {
    const children = childrenOf(node);
    let i = 0;
    while (start + children[i]!.size <= position) start += children[i++]!.size;
    node = children[i]!;
  }
  return [node, start];
}
