// The one tokenizer, for strings, streams and templates. It never sees half a
// token, except at the end of a document: see _boundary.ts.
import { DtdReader } from "./_dtd.ts";
import { Entities } from "./_entities.ts";
import { readComment, readInstruction, readXmlDeclaration } from "./_markup.ts";
import { isAt } from "./_name_table.ts";
import {
  countLines,
  endOfEndTag,
  failUnclosed,
  OpenElement,
  readEndTag,
  tagOf,
} from "./_open_element.ts";
import { Scanner } from "./_scanner.ts";
import { StartTagReader } from "./_start_tag.ts";
import { TextReader } from "./_text.ts";
import type { Doctype } from "./doctype.ts";
import { type Elem, setChildren } from "./elem.ts";
import { type EntityRef, Text, type XmlLeaf } from "./leaves.ts";
import type { Settings } from "./options.ts";
import { Scope } from "./scope.ts";

/** A start tag is its element, with no children yet. */
export type Token = Elem | OpenElement | XmlLeaf | Doctype;

export class Tokenizer {
  readonly scanner: Scanner;
  readonly entities: Entities;
  /** The innermost element whose end has not been given. */
  open: OpenElement | undefined = undefined;
  /**
   * For a tree, which is built faster so: an element that holds only text, or
   * nothing, may be given whole. It is then never `open`, and has no end token.
   */
  joins = false;

  readonly #tags: StartTagReader;
  readonly #text: TextReader;
  // What comes next without reading: the end of `<a/>`, or a reference.
  #mustClose = false;
  #queued: EntityRef | undefined = undefined;
  #hasDoctype = false;
  #hasRoot = false;
  #isComplete = false;

  /** `input` is what messages call it. */
  constructor(input: string, settings: Settings) {
    this.scanner = new Scanner(input, settings);
    this.entities = new Entities(this.scanner);
    this.#tags = new StartTagReader(this.scanner, this.entities);
    this.#text = new TextReader(this.scanner);
  }

  /** Adds text. The tokens that start before the offset `limit` are whole. */
  add(pieces: string[], limit: number): void {
    countLines(this.scanner, this.open);
    this.scanner.refill(pieces, limit);
    this.#text.reset();
  }

  /** Adds the last text. A `fault` is why there is no more. */
  addLast(pieces: string[], fault: string | undefined): void {
    this.add(pieces, Infinity);
    this.scanner.fault = fault;
    this.#isComplete = true;
  }

  /** The next token; `undefined` at the end, or if more text is needed. */
  next(): Token | undefined {
    const { open, scanner: s } = this;
    if (this.#mustClose) return this.#close(open!);
    s.step();
    s.names.trim();
    if (open === undefined) return this.#outsideRoot();
    if (s.pos < s.limit && this.#queued === undefined) {
      const code = s.text.charCodeAt(s.pos);
      if (code === 0x3c) return this.#markup();
      if (code === 0x0a) return this.#text.readLayout() ?? this.#content(open);
    }
    return this.#content(open);
  }

  /** Any token inside `open`. Text runs on through references. */
  #content(open: OpenElement): Token | undefined {
    const s: Scanner = this.scanner;
    const queued = this.#queued;
    if (queued !== undefined) {
      this.#queued = undefined;
      return queued;
    }
    let text = "";
    while (true) {
      if (s.pos >= s.limit) {
        if (s.frames.length > 0) {
          if (open.entityDepth === s.frames.length) failUnclosed(s, open);
          s.leave();
          continue;
        }
        if (this.#isComplete) failUnclosed(s, open);
        if (text === "") return undefined;
        break;
      }
      text += this.#text.read();
      const code = s.peek();
      if (code === 0x3c) {
        if (text === "") return this.#markup();
        break;
      }
      if (code !== 0x26) continue;
      const part = this.entities.reference("content");
      if (typeof part === "string") text += part;
      else if (text === "") return part;
      else {
        this.#queued = part;
        break;
      }
    }
    return new Text(s.keep(text));
  }

  #outsideRoot(): Token | undefined {
    const s: Scanner = this.scanner;
    if (s.offsetOf() === 0 && s.limit > 0) {
      this.entities.prolog = readXmlDeclaration(s, "document");
    }
    if (s.pos < s.limit) s.space();
    if (s.pos >= s.limit) {
      if (!this.#isComplete || (this.#hasRoot && !s.fault)) return undefined;
      s.fail("the document has no root element");
    }
    if (s.peek() !== 0x3c) {
      if (this.#hasRoot) s.expected("only comments after the root element");
      s.expected(
        '"<"',
        "; remove the text before the XML declaration or the root element",
      );
    }
    if (!isAt(s.text, s.pos, "<!DOCTYPE")) return this.#markup();
    if (this.#hasDoctype || this.#hasRoot) {
      s.fail("there can be only one doctype, and only before the root element");
    }
    this.#hasDoctype = true;
    const dtd = new DtdReader(s, this.entities);
    const doctype = dtd.read();
    if (dtd.rules.size > 0) this.#tags.rules = dtd.rules;
    return doctype;
  }

  #markup(): Token {
    const s: Scanner = this.scanner;
    const second = s.peek(1);
    if (second === 0x2f) return this.#close(readEndTag(s, this.open));
    if (second !== 0x21 && second !== 0x3f) return this.#startTag();
    return this.#leaf();
  }

  #leaf(): XmlLeaf {
    const s: Scanner = this.scanner;
    const start = s.pos;
    if (isAt(s.text, start, "<?")) return readInstruction(s);
    if (isAt(s.text, start, "<!--")) return readComment(s);
    const isInRoot = this.open !== undefined;
    if (isInRoot && s.skip("<![CDATA[")) {
      return new Text(s.until("]]>", "the CDATA section", start), "cdata");
    }
    s.pos += 2;
    s.expected(`"--" or "${isInRoot ? "[CDATA[" : "DOCTYPE"}" after "<!"`);
  }

  #startTag(): Elem {
    const s: Scanner = this.scanner;
    const start = s.pos;
    const elem = this.#tags.read(this.#scope());
    if (this.joins && this.#readWhole(elem)) return elem;
    const open = new OpenElement(s, elem, start, this.open);
    if (open.depth === 1 && this.#hasRoot) {
      const problem = "is a second root element; wrap them all in one";
      s.fail(`${tagOf(open)} ${problem}`, start);
    }
    if (open.depth > s.settings.maxDepth) {
      const problem = `is nested deeper than maxDepth (${s.settings.maxDepth})`;
      s.fail(`${tagOf(open)} ${problem}`, start);
    }
    this.#hasRoot = true;
    this.open = open;
    this.#mustClose = this.#tags.wasEmpty;
    return elem;
  }

  /** Reads the rest of `elem`, if that is simple, and tells whether it did. */
  #readWhole(elem: Elem): boolean {
    const { open: parent, scanner: s } = this;
    if (
      parent?.elem.scope !== elem.scope || s.frames.length > 0 ||
      parent.depth >= s.settings.maxDepth
    ) return false;
    if (this.#tags.wasEmpty) return true;
    const end = endOfEndTag(s.text, this.#text.nextTag(), elem);
    const text = end < 0 ? undefined : this.#text.readToTag();
    if (text === undefined) return false;
    if (text !== "") setChildren(elem, [new Text(s.keep(text))]);
    s.pos = end;
    return true;
  }

  #close(open: OpenElement): OpenElement {
    this.open = open.parent;
    this.#mustClose = false;
    if (open.elem.scope !== this.#scope()) this.#tags.leaveScope();
    return open;
  }

  #scope(): Scope {
    return this.open === undefined ? Scope.empty : this.open.elem.scope;
  }
}
