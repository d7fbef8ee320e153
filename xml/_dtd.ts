// The document type declaration, with its internal and external subsets.
import {
  type AttributeRules,
  DeclarationReader,
  UnreadPart,
} from "./_declarations.ts";
import type { Entities } from "./_entities.ts";
import { readComment, readInstruction } from "./_markup.ts";
import { isAt } from "./_name_table.ts";
import type { Scanner } from "./_scanner.ts";
import type { Declaration, Doctype } from "./doctype.ts";

const KINDS = ["element", "attlist", "entity", "notation"] as const;

export class DtdReader {
  readonly #scanner: Scanner;
  readonly #entities: Entities;
  readonly #reader: DeclarationReader;
  readonly #declarations: Declaration[] = [];
  // The subset, and each entity that was referred to between declarations. Each
  // must hold whole declarations, and close the sections that it opens.
  readonly #parts = [{ depth: 0, openSections: 0 }];

  constructor(scanner: Scanner, entities: Entities) {
    this.#scanner = scanner;
    this.#entities = entities;
    this.#reader = new DeclarationReader(scanner, entities);
  }

  get rules(): Map<string, AttributeRules> {
    return this.#reader.rules;
  }

  /** Starts at `<!DOCTYPE`. */
  read(): Doctype {
    const s: Scanner = this.#scanner;
    const entities = this.#entities;
    const start = s.pos;
    s.pos += "<!DOCTYPE".length;
    if (!s.space()) s.expected("a space after <!DOCTYPE");
    const { name } = s.qualifiedName("the name of the root element");
    s.space();
    const { publicId, systemId } = this.#reader.externalId("entity");
    entities.hasOutsideParts = systemId !== undefined;
    entities.undeclared = [];
    s.space();
    let internalSubset: string | undefined;
    if (s.skip("[")) {
      const subsetStart = s.pos;
      while (s.frames.length > 0 || !s.skip("]")) {
        if (s.frames.length === 0 && s.peek() < 0) {
          s.unclosed("the doctype", start);
        }
        this.#step();
      }
      internalSubset = s.text.slice(subsetStart, s.pos - 1);
      s.space();
    }
    s.expect(">", "to end the doctype");
    const [undeclared] = entities.undeclared;
    if (undeclared && !entities.hasOutsideParts) {
      entities.failUndeclared(...undeclared);
    }
    entities.undeclared = undefined;
    if (
      systemId !== undefined && entities.enterExternalSubset(systemId, start)
    ) {
      this.#parts.push({ depth: 1, openSections: 0 });
      while (s.frames.length > 0) this.#step();
    }
    const declarations = Object.freeze(this.#declarations);
    const rest = { publicId, systemId, internalSubset, declarations };
    return Object.freeze({ kind: "doctype", name, ...rest });
  }

  /** Reads one thing that can stand between declarations, or one of those. */
  #step(): void {
    const s: Scanner = this.#scanner;
    const part = this.#parts.at(-1)!;
    s.step();
    if (s.space()) return;
    this.#reader.depth = part.depth;
    if (s.peek() < 0) {
      if (s.frames.length === part.depth && this.#parts.pop()!.openSections) {
        s.expected('"]]>" to end the conditional section');
      }
      s.leave();
    } else if (s.text[s.pos] === "%") {
      if (!this.#entities.parameterReference()) return;
      this.#parts.push({ depth: s.frames.length, openSections: 0 });
    } else if (isAt(s.text, s.pos, "<!--")) readComment(s);
    else if (isAt(s.text, s.pos, "<?")) readInstruction(s);
    else if (part.openSections > 0 && s.skip("]]>")) part.openSections--;
    else if (isAt(s.text, s.pos, "<![")) this.#conditionalSection();
    else this.#declaration();
  }

  #declaration(): void {
    const s: Scanner = this.#scanner;
    const base = s.frames.at(-1)?.url;
    if (!s.skip("<!")) s.expected("a declaration in the DTD");
    const kind = KINDS.find((kind) => s.skip(kind.toUpperCase())) ??
      s.expected('ELEMENT, ATTLIST, ENTITY or NOTATION after "<!"');
    try {
      const declaration = Object.freeze(this.#reader[kind]());
      this.#reader.space();
      s.expect(">", "to end the declaration");
      this.#declarations.push(declaration);
      if (declaration.kind === "entity") {
        this.#entities.declare(declaration, base);
      }
    } catch (error) {
      if (!(error instanceof UnreadPart)) throw error;
      // What it declares cannot be known, so it is passed over.
      for (let mark; (mark = this.#skipPast(/["'>]/g, '">"')) !== ">";) {
        s.until(mark, "the value", s.pos - 1);
      }
    }
  }

  #conditionalSection(): void {
    const s: Scanner = this.#scanner;
    if (s.frames.length === 0) {
      s.fail('a conditional section, "<![", is only for an external DTD');
    }
    s.pos += "<![".length;
    try {
      this.#reader.space();
      const keyword = ["INCLUDE", "IGNORE"].find((word) => s.skip(word)) ??
        s.expected("INCLUDE or IGNORE");
      this.#reader.space();
      s.expect("[", `after ${keyword}`);
      if (keyword === "INCLUDE") return void this.#parts.at(-1)!.openSections++;
    } catch (error) {
      if (!(error instanceof UnreadPart)) throw error;
    }
    for (let open = 1; open > 0;) {
      const mark = this.#skipPast(/<!\[|\]\]>/g, '"]]>" to end the section');
      open += mark === "<![" ? 1 : -1;
    }
  }

  /** Gives the next match, which may be past the end of an inner entity. */
  #skipPast(pattern: RegExp, what: string): string {
    const s: Scanner = this.#scanner;
    for (s.step();; s.leave()) {
      pattern.lastIndex = s.pos;
      const match = pattern.exec(s.text);
      s.pos = match ? pattern.lastIndex : s.text.length;
      if (match) return match[0];
      if (s.frames.length === this.#reader.depth) s.expected(what);
    }
  }
}
