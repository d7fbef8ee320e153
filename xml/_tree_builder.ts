import type { OpenElement } from "./_open_element.ts";
import type { Token, Tokenizer } from "./_tokenizer.ts";
import type { Doctype } from "./doctype.ts";
import { newDocument, type XmlDocument } from "./document.ts";
import { Elem, setChildren, type XmlNode } from "./elem.ts";
import { isLayout, isProse } from "./leaves.ts";

/** Gives elements their children, from the tokens of one tokenizer. */
export class TreeBuilder {
  readonly #tokenizer: Tokenizer;
  // The first `#count` are the open elements, each followed by its children.
  #nodes: XmlNode[] = [];
  #count = 0;
  // For each open element, where its children start.
  readonly #starts: number[] = [];
  #doctype: Doctype | undefined = undefined;

  constructor(tokenizer: Tokenizer) {
    this.#tokenizer = tokenizer;
  }

  /** The outermost element that it has started and not ended. */
  get building(): Elem | undefined {
    const starts = this.#starts;
    return starts.length > 0 ? this.#nodes[starts[0]! - 1] as Elem : undefined;
  }

  accept(token: Token): void {
    const { kind } = token;
    if (kind === "end") return this.#close(token);
    if (kind === "doctype") return void (this.#doctype = token);
    this.#nodes[this.#count++] = token;
    if (token !== this.#tokenizer.open?.elem) return;
    this.#starts.push(this.#count);
    this.#tokenizer.joins = true;
  }

  /** Gives the outermost nodes so far, and forgets them. */
  take(): XmlNode[] {
    const nodes = this.#nodes.slice(0, this.#count);
    this.#nodes = [];
    this.#count = 0;
    return nodes;
  }

  document(): XmlDocument {
    const prolog = {
      ...this.#tokenizer.entities.prolog,
      doctype: this.#doctype,
    };
    return newDocument(this.take() as XmlDocument["children"], prolog);
  }

  #close({ elem, keepsSpace }: OpenElement): void {
    const nodes = this.#nodes;
    const start = this.#starts.pop()!;
    // What comes next may be for another reader of the tokens.
    if (this.#starts.length === 0) this.#tokenizer.joins = false;
    const count = this.#count - start;
    if (count === 0) return;
    let children = count === 1
      ? [nodes[start]!]
      : nodes.slice(start, this.#count);
    this.#count = start;
    if (
      !keepsSpace &&
      children.some((node) => node instanceof Elem) && !children.some(isProse)
    ) children = children.filter((node) => !isLayout(node));
    setChildren(elem, children);
  }
}
