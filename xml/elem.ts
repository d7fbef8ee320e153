import { badArgument, checkFunction } from "../_core/check.ts";
import { isNothing, newAttribute, resolveName, textOf } from "./_arguments.ts";
import { print } from "./_printer.ts";
import { areEqual, rebuild, walk } from "./_tree.ts";
import {
  type Attribute,
  type Attributes,
  entriesOf,
  withoutRepeats,
} from "./attributes.ts";
import { isLeaf, Text, type XmlLeaf } from "./leaves.ts";
import type { EName, QName } from "./names.ts";
import { type Named, type NameQuery, toPredicate } from "./query.ts";
import { extendScope, mentionsDefault, Scope } from "./scope.ts";

/** What an element can hold. */
export type XmlNode = Elem | XmlLeaf;

/**
 * What can be given as children. A string or a number is text; `undefined`,
 * `null` and `false` are nothing; arrays and other iterables are flattened.
 */
export type Content =
  | XmlNode
  | string
  | number
  | bigint
  | undefined
  | null
  | false
  | Iterable<Content>;

export const NO_CHILDREN: readonly XmlNode[] = Object.freeze([]);

/** An element for the parser, which gives it its children at its end tag. */
export let parsedElem: (
  name: Named,
  attributes: Attributes,
  scope: Scope,
) => Elem;

/** An element for a program. Its name and attributes are checked already. */
export let builtElem: (
  name: Named,
  attributes: Attributes,
  scope: Scope,
  children: XmlNode[],
) => Elem;

/**
 * An element. Immutable: a change gives a new one, which shares all that is
 * unchanged. Build one with {@linkcode elem} or {@linkcode xml}.
 *
 * @example
 * ```ts
 * import { parseXml } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * const { root } = parseXml('<list><item id="1">Tea</item></list>');
 * const item = root.child("item")!;
 * assertEquals([item.attr("id"), item.text], ["1", "Tea"]);
 * assertEquals(String(item.minusAttribute("id")), "<item>Tea</item>");
 * ```
 */
export class Elem implements Named {
  /** What kind of node it is. */
  declare readonly kind: "element";
  /** The name as it is written: `"dc:title"`. */
  declare readonly name: string;
  /** What comes before the colon, if there is one. */
  declare readonly prefix: string | undefined;
  /** The name without its prefix. */
  declare readonly localName: string;
  /** The URI of its namespace, if it is in one. */
  declare readonly namespace: string | undefined;
  /** Its attributes, without the namespace declarations. */
  declare readonly attributes: Attributes;
  /** The namespaces that it and its ancestors declare. */
  declare readonly scope: Scope;
  /** All of its child nodes, in order. */
  declare readonly children: readonly XmlNode[];

  // Whether it was built, and its scope leaves the default namespace open.
  #inherits = false;

  private constructor(name: Named, attributes: Attributes, scope: Scope) {
    this.kind = "element";
    this.name = name.name;
    this.prefix = name.prefix;
    this.localName = name.localName;
    this.namespace = name.namespace;
    this.attributes = attributes;
    this.scope = scope;
    this.children = NO_CHILDREN;
  }

  /** The text of all its descendants. An unread entity shows as `&name;`. */
  get text(): string {
    let text = "";
    walk(this, (node) => {
      if (node.kind === "text") text += node.text;
      else if (node.kind === "entityRef") text += String(node);
      return "enter";
    });
    return text;
  }

  /** The value of the first attribute that matches. */
  attr(name: NameQuery<Attribute>): string | undefined {
    return this.attributes.get(name);
  }

  /** The first child element that matches. */
  child(name: NameQuery<Elem>): Elem | undefined {
    return this.#search(name, { hit: "stop", miss: "skip" })[0];
  }

  /** The child elements, or those of them that match. */
  childElems(name: NameQuery<Elem> = "*"): Elem[] {
    return this.#search(name, { hit: "skip", miss: "skip" });
  }

  /** The first descendant that matches. It is never this element itself. */
  find(name: NameQuery<Elem>): Elem | undefined {
    return this.#search(name, { hit: "stop", miss: "enter" })[0];
  }

  /** The descendants that match, in the order of their start tags. */
  findAll(name: NameQuery<Elem>): Elem[] {
    return this.#search(name, { hit: "enter", miss: "enter" });
  }

  /** The descendants that match and are not inside another that does. */
  findTopmost(name: NameQuery<Elem>): Elem[] {
    return this.#search(name, { hit: "skip", miss: "enter" });
  }

  /**
   * Whether `other` has the same names, attributes and content, whatever the
   * prefixes, the order of attributes, CDATA, or how text is split.
   */
  equals(other: unknown): boolean {
    return other instanceof Elem && areEqual(this, other);
  }

  /** With `nodes` in place of its children. */
  withChildren(nodes: Content): Elem {
    return this.#with(this.attributes, toNodes("set children", nodes));
  }

  /** With `node` after its children. */
  plusChild(node: Content): Elem {
    const added = toNodes("add child", node);
    return this.#with(this.attributes, [...this.children, ...added]);
  }

  /** With an attribute added or replaced. Its prefix must be in `scope`. */
  plusAttribute(
    name: string | QName | EName,
    value: string | number | bigint,
  ): Elem {
    const action = "add attribute";
    const entries = entriesOf(this.attributes);
    // One that is there may have any name that `namespaces: false` allows.
    const named = entries.find(([named]) => named.name === name)?.[0] ??
      resolveName(action, name, this.scope, "attribute");
    entries.push(newAttribute(action, named, value));
    return this.#with(withoutRepeats(entries), this.children);
  }

  /** Without the attributes that match. */
  minusAttribute(name: NameQuery<Attribute>): Elem {
    return this.#with(this.attributes.remove(name), this.children);
  }

  /**
   * Replaces each element, from the leaves up to this one, by what `f` gives for
   * it: a node, or an array of nodes, so `[]` removes it. For this element
   * itself, `f` must give one element.
   */
  transform(
    f: (elem: Elem) => XmlNode | string | readonly Content[],
  ): Elem {
    checkFunction("transform", "f", f);
    const nodes = rebuild<Elem>(this, () => true, (elem, children) => {
      const result = f(elem.#with(elem.attributes, children));
      // A forgotten `return` would otherwise remove the element.
      if (!isNothing(result)) return toNodes("transform", result);
      const rule = "be a node or an array ([] removes the element)";
      throw badArgument("transform", "the result of f", rule, result);
    });
    const [root] = nodes;
    if (nodes.length === 1 && root instanceof Elem) return root;
    const name = `the result of f for the outermost <${this.name}>`;
    throw badArgument("transform", name, "be one element", nodes);
  }

  /** As {@linkcode printXml} prints it. */
  toString(): string {
    return print(this);
  }

  #search(
    query: NameQuery<Elem>,
    { hit, miss }: Record<"hit" | "miss", "enter" | "skip" | "stop">,
  ): Elem[] {
    const matches = toPredicate("find element", query);
    const found: Elem[] = [];
    walk(this, (node) => {
      if (!(node instanceof Elem && matches(node))) return miss;
      found.push(node);
      return hit;
    });
    return found;
  }

  #with(attributes: Attributes, children: readonly XmlNode[]): Elem {
    const isSame = attributes === this.attributes &&
      children.length === this.children.length &&
      children.every((node, index) => node === this.children[index]);
    if (isSame) return this;
    const copy = new Elem(this, attributes, this.scope);
    copy.#inherits = this.#inherits;
    return copy.#finish(children);
  }

  #finish(children: readonly XmlNode[]): Elem {
    const inherits = (node: XmlNode): node is Elem =>
      node instanceof Elem && node.#inherits;
    if (mentionsDefault(this.scope) && children.some(inherits)) {
      const uri = this.scope.get("");
      const withDefault = extendScope(Scope.empty, new Map([["", uri ?? ""]]));
      const adopt = (elem: Elem, nodes: XmlNode[]): Elem[] => {
        const name = elem.prefix ? elem : { ...elem, namespace: uri };
        const scope = withDefault.append(elem.scope);
        return [new Elem(name, elem.attributes, scope).#finish(nodes)];
      };
      children = children.map((node) =>
        inherits(node) ? rebuild(node, inherits, adopt)[0]! : node
      );
    }
    setChildren(this, Object.freeze(children));
    Object.freeze(this);
    return this;
  }

  static {
    parsedElem = (name, attributes, scope) => new Elem(name, attributes, scope);
    builtElem = (name, attributes, scope, children) => {
      const elem = new Elem(name, attributes, scope);
      elem.#inherits = !mentionsDefault(scope);
      return elem.#finish(children);
    };
  }
}

/** Only for an element that no user has seen yet. */
export function setChildren(elem: Elem, children: readonly XmlNode[]): void {
  (elem as { children: readonly XmlNode[] }).children = children;
}

export function toNodes(
  action: string,
  content: unknown,
  nodes: XmlNode[] = [],
): XmlNode[] {
  if (content instanceof Elem || isLeaf(content)) nodes.push(content);
  else if (["string", "number", "bigint"].includes(typeof content)) {
    const text = textOf(action, "text", content);
    if (text !== "") nodes.push(Object.freeze(new Text(text)));
  } else if (isNothing(content)) return nodes;
  else if (Symbol.iterator in Object(content) && !ArrayBuffer.isView(content)) {
    for (const item of content as Iterable<unknown>) {
      toNodes(action, item, nodes);
    }
  } else {
    const isDocument = (content as { kind?: unknown }).kind === "document";
    const rule = "be a node, a string, a number or an array of those" +
      (isDocument ? " (give the document's root)" : "");
    throw badArgument(action, "content", rule, content);
  }
  return nodes;
}
