import { currentScope } from "../_core/scope.ts";
import { escapeValue, showUnread } from "./_characters.ts";
import { type Branch, type Node, preservesSpace } from "./_tree.ts";
import { entriesOf } from "./attributes.ts";
import type { Doctype } from "./doctype.ts";
import { isLayout, isProse } from "./leaves.ts";
import { bindingsSince, Scope } from "./scope.ts";

const PIECE = 32_768;
// Deeper levels are not indented further, or the size would be quadratic.
const MAX_LEVEL = 100;

/** The fields of an `XmlDocument`. */
interface Whole {
  readonly kind: "document";
  readonly children: readonly Node[];
  readonly version: string | undefined;
  readonly standalone: boolean | undefined;
  readonly doctype: Doctype | undefined;
}

export interface Layout {
  pretty?: boolean;
  width?: number;
  indent?: number;
  declaration?: boolean;
}

/** An element whose start tag is printed. */
interface Open {
  readonly elem: Branch;
  /** The bindings that its declarations hide. */
  readonly hidden: [prefix: string, uri: string][];
  /** Whether each child goes on a line of its own. */
  readonly isBlock: boolean;
  /** Whether it is in or holds text, which added white space would change. */
  readonly isInText: boolean;
  readonly preserves: boolean;
  index: number;
}

export function print(node: Node | Whole, layout: Layout = {}): string {
  return [...printPieces(node, layout)].join("");
}

export function* printPieces(
  node: Node | Whole,
  layout: Layout,
): Generator<string, void, undefined> {
  const whole = node.kind === "document" ? node : undefined;
  const { version, standalone, doctype } = whole ?? {};
  if (layout.declaration ?? version !== undefined) {
    const last = standalone === undefined
      ? ""
      : ` standalone="${standalone ? "yes" : "no"}"`;
    yield `<?xml version="${version ?? "1.0"}" encoding="UTF-8"${last}?>\n`;
  }
  if (doctype) yield `${printDoctype(doctype)}\n`;
  const printer = new Printer(layout, doctype);
  const nodes = node.kind === "document" ? node.children : [node];
  for (const [index, child] of nodes.entries()) {
    if (index > 0) yield "\n";
    yield* printer.pieces(child);
  }
}

function printDoctype(doctype: Doctype): string {
  const { name, publicId, systemId, internalSubset } = doctype;
  let text = `<!DOCTYPE ${name}`;
  if (systemId !== undefined) {
    text += publicId === undefined ? " SYSTEM" : ` PUBLIC "${publicId}"`;
    text += systemId.includes('"') ? ` '${systemId}'` : ` "${systemId}"`;
  }
  return text + (internalSubset === undefined ? ">" : ` [${internalSubset}]>`);
}

class Printer {
  readonly #layout: Layout;
  readonly #doctype: Doctype | undefined;
  readonly #open: Open[] = [];
  /** What the tags so far have bound each prefix to. */
  readonly #declared = new Map<string, string>();

  constructor(layout: Layout, doctype: Doctype | undefined) {
    this.#layout = layout;
    this.#doctype = doctype;
  }

  *pieces(root: Node): Generator<string, void, undefined> {
    const open = this.#open;
    let text = this.#start(root);
    while (open.length > 0) {
      const top = open.at(-1)!;
      const node = top.elem.children[top.index++];
      if (node === undefined) {
        this.#close();
        if (top.isBlock) text += this.#newLine(open.length);
        text += `</${top.elem.name}>`;
      } else if (!top.isBlock) text += this.#start(node);
      else if (!isLayout(node)) {
        text += this.#newLine(open.length) + this.#start(node);
      }
      if (text.length < PIECE) continue;
      currentScope().check();
      yield text;
      text = "";
    }
    yield text;
  }

  /** Prints a leaf, or the start tag of an element, which is then open. */
  #start(elem: Node): string {
    if (elem.kind !== "element") return String(elem);
    const { pretty = false, width = 80 } = this.#layout;
    const { children } = elem;
    const parent = this.#open.at(-1);
    const hidden: Open["hidden"] = [];
    const parts = this.#declare(elem, parent?.elem.scope, hidden);
    for (const [{ name }, value] of entriesOf(elem.attributes)) {
      // Without a doctype, a reference to an unread entity would be an error.
      const printed = this.#doctype
        ? showUnread(escapeValue(value))
        : escapeValue(showUnread(value));
      parts.push(`${name}="${printed}"`);
    }
    const end = children.length === 0 ? "/>" : ">";
    let tag = `<${elem.name}${parts.length ? " " : ""}${parts.join(" ")}${end}`;
    if (pretty && parts.length > 1 && (parent?.isBlock ?? true)) {
      const level = this.#open.length;
      if (this.#newLine(level).length - 1 + tag.length > width) {
        tag = [`<${elem.name}`, ...parts].join(this.#newLine(level + 1)) + end;
      }
    }
    const preserves = preservesSpace(elem, parent?.preserves ?? false);
    const isInText = pretty && (!!parent?.isInText || children.some(isProse));
    const isBlock = pretty && !preserves && !isInText &&
      children.some((node) => node.kind === "element");
    this.#open.push({ elem, hidden, isBlock, isInText, preserves, index: 0 });
    if (children.length === 0) this.#close();
    return tag;
  }

  #close(): void {
    for (const [prefix, uri] of this.#open.pop()!.hidden) {
      this.#declared.set(prefix, uri);
    }
  }

  // All of the scope is declared, and not only what the names use: a value such
  // as xsi:type="xs:int" needs its prefix too.
  #declare(
    { scope, attributes }: Branch,
    outer: Scope = Scope.empty,
    hidden: Open["hidden"],
  ): string[] {
    const parts: string[] = [];
    if (scope === outer) return parts;
    for (const [prefix, uri] of bindingsSince(scope, outer)) {
      const before = this.#declared.get(prefix) ?? "";
      if (uri === before) continue;
      hidden.push([prefix, before]);
      this.#declared.set(prefix, uri);
      // An element read with `namespaces: false` may have it as an attribute.
      if (uri === "" && attributes.has("xmlns")) continue;
      parts.push(`xmlns${prefix && ":"}${prefix}="${escapeValue(uri)}"`);
    }
    return parts;
  }

  #newLine(level: number): string {
    const { indent = 2 } = this.#layout;
    return "\n" + " ".repeat(indent * Math.min(level, MAX_LEVEL));
  }
}
