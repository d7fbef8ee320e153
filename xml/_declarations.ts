// The four markup declarations of a DTD. Each method starts after the keyword,
// and ends before the closing ">".
import { readValue } from "./_attribute_value.ts";
import { endOfName, showUnread, startsName } from "./_characters.ts";
import type { Entities } from "./_entities.ts";
import {
  readCharacterReference,
  readEntityName,
  readQuote,
} from "./_markup.ts";
import type { Scanner } from "./_scanner.ts";
import type {
  AttlistDeclaration,
  AttributeDefinition,
  ElementDeclaration,
  EntityDeclaration,
  NotationDeclaration,
} from "./doctype.ts";

/** Thrown when a part of a declaration is in an entity that was not read. */
export class UnreadPart {}

// Where one starts with another, the longer comes first.
const TYPES = "CDATA IDREFS IDREF ID ENTITY ENTITIES NMTOKENS NMTOKEN".split(
  " ",
);
const MODES = ["#REQUIRED", "#IMPLIED", "#FIXED"] as const;

/** What an element's attribute list does to its start tags. */
export interface AttributeRules {
  /** For each declared attribute, whether its spaces are collapsed. */
  readonly isTokenized: Map<string, boolean>;
  readonly defaults: [name: string, value: string][];
}

export class DeclarationReader {
  /** By the name of the element. */
  readonly rules: Map<string, AttributeRules> = new Map();
  /** How many entities are open that must hold all of this declaration. */
  depth = 0;
  readonly #scanner: Scanner;
  readonly #entities: Entities;

  constructor(scanner: Scanner, entities: Entities) {
    this.#scanner = scanner;
    this.#entities = entities;
  }

  /** Skips white space, which each end of a parameter entity counts as. */
  space(): boolean {
    const s: Scanner = this.#scanner;
    s.step();
    for (let found = false;; found = true) {
      if (s.space()) found = true;
      if (s.peek() < 0 && s.frames.length > this.depth) s.leave();
      else if (s.text[s.pos] !== "%" || !startsName(s.text, s.pos + 1)) {
        return found;
      } else if (!this.#parameterReference()) throw new UnreadPart();
    }
  }

  element(): ElementDeclaration {
    const s: Scanner = this.#scanner;
    this.#needSpace();
    const { name } = s.qualifiedName("the name of an element");
    this.#needSpace();
    const content = ["EMPTY", "ANY"].find((word) => s.skip(word)) ??
      this.#contentModel();
    return { kind: "element", name, content };
  }

  attlist(): AttlistDeclaration {
    const s: Scanner = this.#scanner;
    this.#needSpace();
    const { name } = s.qualifiedName("the name of an element");
    const attributes: AttributeDefinition[] = [];
    while (this.space() && s.text[s.pos] !== ">") {
      attributes.push(Object.freeze(this.#attribute(name)));
    }
    return { kind: "attlist", name, attributes: Object.freeze(attributes) };
  }

  entity(): EntityDeclaration {
    const s: Scanner = this.#scanner;
    this.#needSpace();
    const isParameter = s.skip("%");
    if (isParameter) this.#needSpace();
    const name = s.plainName("the name of an entity");
    this.#needSpace();
    const { publicId, systemId } = this.externalId("entity");
    const value = systemId === undefined ? this.#entityValue() : undefined;
    let notation: string | undefined;
    if (
      value === undefined && !isParameter && this.space() && s.skip("NDATA")
    ) {
      this.#needSpace();
      notation = s.plainName("the name of a notation");
    }
    const rest = { value, publicId, systemId, notation };
    return { kind: "entity", name, isParameter, ...rest };
  }

  notation(): NotationDeclaration {
    const s: Scanner = this.#scanner;
    this.#needSpace();
    const name = s.plainName("the name of a notation");
    this.#needSpace();
    const { publicId, systemId } = this.externalId("notation");
    if ((publicId ?? systemId) === undefined) s.expected("SYSTEM or PUBLIC");
    return { kind: "notation", name, publicId, systemId };
  }

  /** `SYSTEM "uri"` or `PUBLIC "id" "uri"`, if one comes next. */
  externalId(
    of: "entity" | "notation",
  ): { publicId?: string; systemId?: string } {
    const s: Scanner = this.#scanner;
    let publicId: string | undefined;
    if (s.skip("PUBLIC")) {
      this.#needSpace();
      const start = s.pos + 1;
      const id = this.#literal("the public identifier");
      const bad = id.search(/[^ \r\n\w'()+,./:=?;!*#@$%-]/);
      if (bad >= 0) {
        s.pos = start + bad;
        s.expected("a character that a public identifier can hold");
      }
      publicId = id.trim().replace(/\s+/g, " ");
      const hasSpace = this.space();
      if (of === "notation" && s.text[s.pos] === ">") return { publicId };
      if (!hasSpace) s.expected("a space and the system identifier");
    } else if (s.skip("SYSTEM")) this.#needSpace();
    else return {};
    return { publicId, systemId: this.#literal("the system identifier") };
  }

  #needSpace(): void {
    if (!this.space()) this.#scanner.expected("a space in the declaration");
  }

  #parameterReference(): boolean {
    const s: Scanner = this.#scanner;
    if (s.frames.at(-1)?.url === undefined) {
      s.fail(
        'only in an external DTD can a declaration hold "%" for a parameter ' +
          "entity; write &#37; for the character itself",
      );
    }
    return this.#entities.parameterReference();
  }

  #literal(what: string): string {
    const s: Scanner = this.#scanner;
    const start = s.pos;
    return s.until(readQuote(s, what), what, start);
  }

  #contentModel(): string {
    const s: Scanner = this.#scanner;
    if (!s.skip("(")) s.expected('EMPTY, ANY or "("');
    this.space();
    if (s.skip("#PCDATA")) {
      const name = () => s.qualifiedName("the name of an element").name;
      const choices = this.#choices("#PCDATA", name);
      if (choices !== "(#PCDATA)") s.expect("*", "after mixed content");
      else if (!s.skip("*")) return choices;
      return `${choices}*`;
    }
    const repeat = () => ["?", "*", "+"].find((sign) => s.skip(sign)) ?? "";
    // For each open group, its separator, once it has one.
    const groups = [""];
    let model = "(";
    while (true) {
      for (this.space(); s.skip("("); this.space()) {
        groups.push("");
        model += "(";
      }
      model += s.qualifiedName('the name of an element, or "("').name +
        repeat();
      for (this.space(); s.skip(")"); this.space()) {
        groups.pop();
        model += ")" + repeat();
        if (groups.length === 0) return model;
      }
      const allowed = [...(groups.pop() || "|,")];
      const separator = allowed.find((sign) => s.skip(sign)) ??
        s.expected(`"${allowed.join('", "')}" or ")"`);
      groups.push(separator);
      model += separator;
    }
  }

  /** The rest of `(first|second|third)`. */
  #choices(first: string, next: () => string): string {
    const s: Scanner = this.#scanner;
    const choices = [first];
    for (this.space(); !s.skip(")"); this.space()) {
      if (!s.skip("|")) s.expected('"|" or ")"');
      this.space();
      choices.push(next());
    }
    return `(${choices.join("|")})`;
  }

  #attribute(element: string): AttributeDefinition {
    const s: Scanner = this.#scanner;
    const { name } = s.qualifiedName('the name of an attribute, or ">"');
    this.#needSpace();
    const type = TYPES.find((word) => s.skip(word)) ?? this.#enumeration();
    this.#needSpace();
    const mode = MODES.find((word) => s.skip(word));
    if (mode === "#FIXED") this.#needSpace();
    let value = mode === undefined || mode === "#FIXED"
      // An unread entity stays as text: it may be declared later, too late.
      ? showUnread(readValue(this.#scanner, this.#entities))
      : undefined;
    if (type !== "CDATA") value &&= collapseSpaces(value);
    const rules: AttributeRules = this.rules.get(element) ??
      { isTokenized: new Map(), defaults: [] };
    if (this.#entities.takesDeclarations && !rules.isTokenized.has(name)) {
      this.rules.set(element, rules);
      rules.isTokenized.set(name, type !== "CDATA");
      if (value !== undefined) rules.defaults.push([name, value]);
    }
    return { name, type, mode, defaultValue: value };
  }

  #enumeration(): string {
    const s: Scanner = this.#scanner;
    const isNotation = s.skip("NOTATION");
    if (isNotation) this.#needSpace();
    if (!s.skip("(")) s.expected('a type such as CDATA, or "("');
    this.space();
    const next = (): string => {
      if (isNotation) return s.plainName("the name of a notation");
      const token = s.text.slice(s.pos, endOfName(s.text, s.pos));
      s.pos += token.length;
      return token || s.expected("one of the attribute's values");
    };
    return (isNotation ? "NOTATION " : "") + this.#choices(next(), next);
  }

  /** The replacement text, as section 4.5 builds it. */
  #entityValue(): string {
    const s: Scanner = this.#scanner;
    const start = s.pos;
    const quote = readQuote(s, "SYSTEM, PUBLIC or the entity's value");
    const special = quote === '"' ? /["%&]/g : /['%&]/g;
    const depth = s.frames.length;
    let value = "";
    while (true) {
      s.step();
      special.lastIndex = s.pos;
      const end = special.exec(s.text)?.index ?? s.text.length;
      value += s.text.slice(s.pos, end);
      const next = s.text[s.pos = end];
      if (next === undefined) {
        if (s.frames.length === depth) s.unclosed("the entity's value", start);
        s.leave();
      } else if (next === "%") this.#parameterReference();
      else if (next === quote) {
        s.pos++;
        if (s.frames.length === depth) return value;
        value += quote;
      } else if (s.text[end + 1] === "#") value += readCharacterReference(s);
      else value += `&${readEntityName(s)};`;
    }
  }
}

/** Only spaces: a tab or a line end that a reference gave stays. */
export function collapseSpaces(value: string): string {
  return value.split(" ").filter(Boolean).join(" ");
}
