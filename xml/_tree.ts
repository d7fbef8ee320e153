// Walks over a tree. None recurses, so depth costs no stack.
import type { Attributes } from "./attributes.ts";
import type { XmlLeaf } from "./leaves.ts";
import { expandedName, type Named } from "./query.ts";
import type { Scope } from "./scope.ts";

/** The fields of an `Elem`, for the files that `Elem` itself imports. */
export interface Branch extends Named {
  readonly kind: "element";
  readonly attributes: Attributes;
  readonly scope: Scope;
  readonly children: readonly Node[];
}

export type Node = Branch | XmlLeaf;

/** Visits the descendants of `root` in order. `visit` says how to go on. */
export function walk(
  root: Branch,
  visit: (node: Node) => "enter" | "skip" | "stop",
): void {
  const above: [readonly Node[], number][] = [];
  let nodes = root.children;
  let index = 0;
  while (true) {
    if (index < nodes.length) {
      const node = nodes[index++]!;
      const next = visit(node);
      if (next === "stop") return;
      if (next === "skip" || node.kind !== "element") continue;
      above.push([nodes, index]);
      nodes = node.children;
      index = 0;
    } else if (above.length > 0) [nodes, index] = above.pop()!;
    else return;
  }
}

/**
 * Replaces each element that `enters` accepts, from the leaves up, by what
 * `replace` makes of it and its new children. `root` is always entered.
 */
export function rebuild<E extends Branch>(
  root: E,
  enters: (elem: E) => boolean,
  replace: (elem: E, children: (E | XmlLeaf)[]) => readonly (E | XmlLeaf)[],
): readonly (E | XmlLeaf)[] {
  const open = [{ elem: root, index: 0, done: [] as (E | XmlLeaf)[] }];
  while (true) {
    const top = open.at(-1)!;
    const node = top.elem.children[top.index++] as E | XmlLeaf | undefined;
    if (node === undefined) {
      const nodes = replace(open.pop()!.elem, top.done);
      if (open.length === 0) return nodes;
      for (const node of nodes) open.at(-1)!.done.push(node);
    } else if (node.kind === "element" && enters(node)) {
      open.push({ elem: node, index: 0, done: [] });
    } else top.done.push(node);
  }
}

export function areEqual(first: Branch, second: Branch): boolean {
  const pending = [[first, second] as const];
  for (let pair; (pair = pending.pop());) {
    const [a, b] = pair;
    if (a === b) continue;
    if (a.localName !== b.localName || a.namespace !== b.namespace) {
      return false;
    }
    if (!haveEqualValues(a.attributes, b.attributes)) return false;
    const [left, right] = [contentOf(a), contentOf(b)];
    if (left.length !== right.length) return false;
    for (const [index, x] of left.entries()) {
      const y = right[index]!;
      if (typeof x === "object" && typeof y === "object") pending.push([x, y]);
      else if (x !== y) return false;
    }
  }
  return true;
}

function haveEqualValues(a: Attributes, b: Attributes): boolean {
  if (a.size !== b.size) return false;
  const values = new Map([...a].map((x) => [expandedName(x), x.value]));
  return [...b].every((y) => values.get(expandedName(y)) === y.value);
}

/** A run of text, which may be empty, before and after every other node. */
function contentOf({ children }: Branch): (Branch | string)[] {
  const content: (Branch | string)[] = [];
  let text = "";
  for (const node of children) {
    if (node.kind === "text") text += node.text;
    else {
      content.push(text, node.kind === "element" ? node : String(node));
      text = "";
    }
  }
  content.push(text);
  return content;
}

/** Whether `xml:space` protects the white space in `elem`. */
export function preservesSpace(
  elem: Pick<Branch, "attributes">,
  inherited: boolean,
): boolean {
  const value = elem.attributes.get("xml:space");
  return value === "preserve" || (inherited && value !== "default");
}
