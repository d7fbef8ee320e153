// The one tokenizer, for strings, streams and templates. It never sees half a
// token, except at the end of a document: see _boundary.ts.
import { DtdReader } from "./_dtd.ts";
import { Entities } from "./_entities.ts";
import { readIndentation } from "./_indentation.ts";
import { readComment, readInstruction, readXmlDeclaration } from "./_markup.ts";
import { isAt } from "./_name_table.ts";
import { brief, Scanner } from "./_scanner.ts";
import { StartTagReader } from "./_start_tag.ts";
import { preservesSpace } from "./_tree.ts";
import type { Doctype } from "./doctype.ts";
import type { Elem } from "./elem.ts";
import { type EntityRef, Text, type XmlLeaf } from "./leaves.ts";
import type { Settings } from "./options.ts";
import { Scope } from "./scope.ts";

/** The end of the element `closed`. */
export const END = { kind: "end" } as const;

/** A start tag is its element, with no children yet. */
export type Token = Elem | typeof END | XmlLeaf | Doctype;

const TEXT_END = /[<&]|\]\]>/g;

export class Tokenizer {
  readonly scanner: Scanner;
  readonly entities: Entities;
  /** The elements whose end has not been given, outermost first. */
  readonly open: Elem[] = [];
  closed: Elem | undefined = undefined;
  /** By depth, whether an element must keep its white space. */
  readonly preserves: boolean[] = [];

  readonly #tags: StartTagReader;
  // By depth: where an open element starts, and how many entities it is inside.
  readonly #offsets: number[] = [];
  readonly #entityDepths: number[] = [];
  // The lines of the outermost open elements, whose tags are no longer at hand.
  readonly #lines: number[] = [];
  #queued: EntityRef | typeof END | undefined = undefined;
  #hasDoctype = false;
  #hasRoot = false;
  #isComplete = false;
  // The next "<", "&" and "]]>" of the document, unless they have been passed.
  #tagStart = -1;
  #ampersand = -1;
  #sectionEnd = -1;

  /** `input` is what messages call it. */
  constructor(input: string, settings: Settings) {
    this.scanner = new Scanner(input, settings);
    this.entities = new Entities(this.scanner);
    this.#tags = new StartTagReader(this.scanner, this.entities);
  }

  /** Adds text. The tokens that start before the offset `limit` are whole. */
  add(pieces: string[], limit: number): void {
    for (let depth = this.#lines.length; depth < this.open.length; depth++) {
      this.#lines.push(this.#lineOf(depth));
    }
    this.scanner.refill(pieces, limit);
    this.#tagStart = this.#ampersand = this.#sectionEnd = -1;
  }

  /** Adds the last text. A `fault` is why there is no more. */
  addLast(pieces: string[], fault: string | undefined): void {
    this.add(pieces, Infinity);
    this.scanner.fault = fault;
    this.#isComplete = true;
  }

  /** The next token; `undefined` at the end, or if more text is needed. */
  next(): Token | undefined {
    const queued = this.#queued;
    if (queued !== undefined) {
      this.#queued = undefined;
      return queued === END ? this.#close() : queued;
    }
    const s: Scanner = this.scanner;
    s.step();
    s.names.trim();
    if (this.open.length === 0) return this.#outsideRoot();
    let text = "";
    while (true) {
      if (s.pos >= s.limit) {
        if (s.frames.length > 0) {
          this.#leaveEntity();
          continue;
        }
        if (this.#isComplete) this.#unclosed();
        if (text === "") return undefined;
        break;
      }
      const code = s.text.charCodeAt(s.pos);
      if (code === 0x3c) {
        if (text === "") return this.#markup();
        break;
      }
      if (code !== 0x26) {
        const layout = code === 0x0a && text === "" && readIndentation(s);
        if (layout) return layout;
        text += this.#characters();
        continue;
      }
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
    const start = s.pos;
    const second = start + 1 < s.text.length
      ? s.text.charCodeAt(start + 1)
      : -1;
    if (second === 0x2f) return this.#endTag();
    if (second === 0x3f) return readInstruction(s);
    if (second !== 0x21) return this.#startTag();
    if (isAt(s.text, start, "<!--")) return readComment(s);
    const isInRoot = this.open.length > 0;
    if (isInRoot && s.skip("<![CDATA[")) {
      return new Text(s.until("]]>", "the CDATA section", start), "cdata");
    }
    s.pos += 2;
    s.expected(`"--" or "${isInRoot ? "[CDATA[" : "DOCTYPE"}" after "<!"`);
  }

  #startTag(): Elem {
    const s: Scanner = this.scanner;
    const start = s.pos;
    const depth = this.open.length;
    const elem = this.#tags.read(this.#scope());
    const { maxDepth, preserveWhitespace } = s.settings;
    if (depth === 0 && this.#hasRoot) {
      const problem = "is a second root element; wrap them all in one";
      s.fail(`<${brief(elem.name)}> ${problem}`, start);
    }
    if (depth >= maxDepth) {
      const problem = `is nested deeper than maxDepth (${maxDepth})`;
      s.fail(`<${brief(elem.name)}> ${problem}`, start);
    }
    this.#hasRoot = true;
    this.open.push(elem);
    this.#offsets[depth] = s.offsetOf(start);
    this.#entityDepths[depth] = s.frames.length;
    if (!preserveWhitespace) {
      const inherited = depth > 0 && this.preserves[depth - 1]!;
      this.preserves[depth] = preservesSpace(elem, inherited);
    }
    if (this.#tags.wasEmpty) this.#queued = END;
    return elem;
  }

  #endTag(): typeof END {
    const s: Scanner = this.scanner;
    const { text, pos: start } = s;
    const depth = this.open.length - 1;
    const expected = depth < 0 ? "" : this.open[depth]!.name;
    const end = start + 2 + expected.length;
    if (
      depth >= 0 && end < text.length && text.charCodeAt(end) === 0x3e &&
      isAt(text, start + 2, expected)
    ) s.pos = end + 1;
    else {
      s.pos += 2;
      const { name } = s.name() ?? s.expected('a name after "</"');
      const tag = `</${brief(name)}>`;
      s.space();
      s.expect(">", `to end ${tag}`);
      if (depth < 0) s.fail(`${tag} has no start tag`, start);
      if (name !== expected) {
        const other = `<${brief(expected)}> of line ${this.#lineOf(depth)}`;
        s.fail(`${tag} does not close ${other}`, start);
      }
    }
    if (this.#entityDepths[depth] !== s.frames.length) {
      s.fail(
        `<${brief(expected)}> starts outside the entity that ends it`,
        start,
      );
    }
    return this.#close();
  }

  #close(): typeof END {
    const elem = this.closed = this.open.pop()!;
    if (elem.scope !== this.#scope()) this.#tags.leaveScope();
    if (this.#lines.length > this.open.length) this.#lines.pop();
    return END;
  }

  #scope(): Scope {
    const { open } = this;
    return open.length === 0 ? Scope.empty : open[open.length - 1]!.scope;
  }

  #leaveEntity(): void {
    const s: Scanner = this.scanner;
    if (this.#entityDepths[this.open.length - 1] === s.frames.length) {
      this.#unclosed();
    }
    s.leave();
  }

  #unclosed(): never {
    const depth = this.open.length - 1;
    const tag = `<${brief(this.open[depth]!.name)}>`;
    this.scanner.unclosedSince(tag, this.#lineOf(depth));
  }

  #lineOf(depth: number): number {
    return this.#lines[depth] ??
      this.scanner.placeOf(this.#offsets[depth]!).line;
  }

  /** The text up to the next tag or reference. */
  #characters(): string {
    const s: Scanner = this.scanner;
    const { text, pos } = s;
    let end: number;
    if (s.frames.length > 0) {
      TEXT_END.lastIndex = pos;
      end = TEXT_END.exec(text)?.index ?? text.length;
    } else {
      if (this.#tagStart < pos) this.#tagStart = indexOf(text, "<", pos);
      if (this.#ampersand < pos) this.#ampersand = indexOf(text, "&", pos);
      if (this.#sectionEnd < pos) this.#sectionEnd = indexOf(text, "]]>", pos);
      end = Math.min(this.#tagStart, this.#ampersand, this.#sectionEnd);
    }
    s.pos = end;
    if (s.peek() === 0x5d) s.fail('text cannot hold "]]>"; write ]]&gt;');
    return text.slice(pos, end);
  }
}

function indexOf(text: string, part: string, from: number): number {
  const index = text.indexOf(part, from);
  return index < 0 ? text.length : index;
}
