import { currentScope } from "../_core/scope.ts";
import { codeName, detached, endOfName, isSpace } from "./_characters.ts";
import { isAt, type Name, NameTable } from "./_name_table.ts";
import { advance, FIRST_PLACE, type Place } from "./_place.ts";
import type { Settings } from "./options.ts";
import { XmlError } from "./xml_error.ts";

const STEPS_PER_CHECK = 2048;

/** Text that is read in place of a reference. */
export interface Replacement {
  /** What messages call it: `&name;`, `%name;` or `the DTD`. */
  readonly label: string;
  readonly isParameter: boolean;
  text: string | undefined;
  /** Where an external entity was loaded from. */
  url: URL | undefined;
  /** Whether it is being read, so that a reference to it is a cycle. */
  isOpen: boolean;
}

/** An entity that is being read, and the text to return to. */
interface Frame {
  readonly entity: Replacement;
  /** Of the nearest external entity: this one, or one that refers to it. */
  readonly url: URL | undefined;
  readonly text: string;
  readonly start: number;
  readonly pos: number;
  readonly limit: number;
}

/** A position in a document, or in the entities that it refers to. */
export class Scanner {
  readonly settings: Settings;
  readonly names: NameTable;
  /** The part of the document that is at hand, or the innermost entity. */
  text = "";
  pos = 0;
  /** All of a token that starts before this is in `text`. */
  limit = 0;
  readonly frames: Frame[] = [];
  /** Why the document's text ends early. It is the error to give there. */
  fault: string | undefined = undefined;
  /** Whether a string that is kept must not keep the text around it. */
  detaches = false;
  /** In a template, the character that stands for a value. */
  hole: string | undefined = undefined;

  readonly #input: string;
  // Lines are counted only for errors, and for text that is dropped.
  #start = FIRST_PLACE;
  #counted = FIRST_PLACE;
  #steps = 0;

  constructor(input: string, settings: Settings) {
    this.#input = input;
    this.settings = settings;
    this.names = new NameTable(settings.namespaces);
  }

  /** The code of the next character, or of a later one; -1 past the end. */
  peek(ahead = 0): number {
    const index = this.pos + ahead;
    return index < this.text.length ? this.text.charCodeAt(index) : -1;
  }

  /** Where `pos` is in the document; in an entity, where the reference is. */
  offsetOf(pos: number = this.pos): number {
    const { frames } = this;
    return this.#start.offset + (frames.length > 0 ? frames[0]!.start : pos);
  }

  /** `offset` must be in the part that is at hand. Fastest in rising order. */
  placeOf(offset: number): Place {
    const from = this.#counted.offset <= offset ? this.#counted : this.#start;
    return this.#counted = advance(from, this.between(from.offset, offset));
  }

  /** The document's text between two offsets of the part that is at hand. */
  between(from: number, until: number): string {
    const { offset } = this.#start;
    const text = this.frames[0]?.text ?? this.text;
    return text.slice(from - offset, until - offset);
  }

  /** Drops what has been read, and adds `pieces`. Not inside an entity. */
  refill(pieces: string[], limit: number): void {
    this.#start = this.placeOf(this.offsetOf());
    this.text = [this.text.slice(this.pos), ...pieces].join("");
    this.pos = 0;
    this.limit = Math.min(limit - this.#start.offset, this.text.length);
  }

  /** Goes on in the text of `entity`, whose reference began at `start`. */
  enter(entity: Replacement, start: number): void {
    if (entity.isOpen) this.fail(`${entity.label} refers to itself`, start);
    entity.isOpen = true;
    const { text, pos, limit } = this;
    const url = entity.url ?? this.frames.at(-1)?.url;
    this.frames.push({ entity, url, text, start, pos, limit });
    this.text = entity.text!;
    this.pos = 0;
    this.limit = this.text.length;
  }

  leave(): void {
    const frame = this.frames.pop()!;
    frame.entity.isOpen = false;
    ({ text: this.text, pos: this.pos, limit: this.limit } = frame);
  }

  /** Counts a step of work, so that a time limit can stop any loop. */
  step(): void {
    if (--this.#steps > 0) return;
    this.#steps = STEPS_PER_CHECK;
    currentScope().check();
  }

  /** `text`, fit to be part of a node. */
  keep(text: string): string {
    return this.detaches ? detached(text) : text;
  }

  /** Skips any white space, and tells whether there was some. */
  space(): boolean {
    const { text, pos } = this;
    let end = pos;
    while (end < text.length && isSpace(text.charCodeAt(end))) end++;
    this.pos = end;
    return end > pos;
  }

  /** Skips `word` if it comes next. */
  skip(word: string): boolean {
    if (!isAt(this.text, this.pos, word)) return false;
    this.pos += word.length;
    return true;
  }

  expect(word: string, where: string): void {
    if (!this.skip(word)) this.expected(`"${word}" ${where}`);
  }

  /** The text up to `end`, which is skipped too. `what` began at `start`. */
  until(end: string, what: string, start: number): string {
    const index = this.text.indexOf(end, this.pos);
    if (index < 0) this.unclosed(what, start);
    const text = this.text.slice(this.pos, index);
    this.pos = index + end.length;
    return this.keep(text);
  }

  /** The name that comes next, if one does. */
  name(): Name | undefined {
    const name = this.names.at(this.text, this.pos);
    if (name !== undefined) this.pos += name.name.length;
    return name;
  }

  /** The name of an element or an attribute. */
  qualifiedName(what: string): Name {
    const name = this.name() ?? this.expected(what);
    if (!name.isQualified) this.badColon(name);
    return name;
  }

  /** The name of an entity, a notation or the target of an instruction. */
  plainName(what: string): string {
    const name = this.name() ?? this.expected(what);
    if (name.prefix !== undefined) this.badColon(name, "no colon");
    return name.name;
  }

  badColon({ name }: Name, rule = "one colon, between two names"): never {
    this.fail(
      `the name "${brief(name)}" may have ${rule}; ` +
        "{ namespaces: false } takes a colon for a letter",
      this.pos - name.length,
    );
  }

  expected(what: string, remedy = ""): never {
    const { text, pos } = this;
    const code = text.codePointAt(pos);
    const word = text.slice(pos, endOfName(text, pos));
    const shown = word || String.fromCodePoint(code ?? 0);
    let found = shown === '"' ? `'"'` : `"${brief(shown)}"`;
    if (code === undefined) found = this.#end();
    else if (shown === this.hole) {
      found = "a value, which can only be content or an attribute's value";
      remedy = "";
    } else if (isSpace(code)) found = "white space";
    else if (/^[\p{C}\p{Z}]/u.test(shown)) found = codeName(code);
    this.fail(`expected ${what}, found ${found}${remedy}`);
  }

  /** Fails at the end of the text, inside `what`, which began at `start`. */
  unclosed(what: string, start: number): never {
    this.unclosedSince(what, this.placeOf(this.offsetOf(start)).line);
  }

  unclosedSince(what: string, line: number): never {
    const problem = `${what} of line ${line} is not closed at ${this.#end()}`;
    this.fail(problem, this.text.length);
  }

  #end(): string {
    return `the end of the ${this.frames.length > 0 ? "entity" : "input"}`;
  }

  fail(problem: string, pos: number = this.pos): never {
    const entity = this.frames.at(-1)?.entity;
    if (entity?.url) {
      const { line, column } = advance(FIRST_PLACE, this.text.slice(0, pos));
      problem += ` (in ${entity.label}, at ${entity.url}:${line}:${column})`;
    } else if (entity) problem += ` (in ${entity.label})`;
    else if (pos >= this.text.length) problem = this.fault ?? problem;
    this.failAt(this.placeOf(this.offsetOf(pos)), problem);
  }

  checkDocumentSize(bytes: number): void {
    if (bytes > this.settings.maxBytes) {
      this.tooLarge("the document", FIRST_PLACE);
    }
  }

  tooLarge(what: string, place: Place): never {
    const { maxBytes } = this.settings;
    this.failAt(place, `${what} is larger than maxBytes (${maxBytes} bytes)`);
  }

  /** Makes an `XmlError` of the engine's refusal of a huge string or table. */
  rethrow(error: unknown): never {
    if (
      error instanceof RangeError &&
      /string length|maximum size/.test(error.message)
    ) {
      this.fail(`this is more than the runtime can hold: ${error.message}`);
    }
    throw error;
  }

  failAt(place: Place, problem: string): never {
    const where = `${this.#input}:${place.line}:${place.column}`;
    throw new XmlError(`${where}: ${problem}`, place);
  }
}

/** Keeps a message short, whatever the document holds. */
export function brief(text: string): string {
  return text.length > 60 ? `${text.slice(0, 60).toWellFormed()}...` : text;
}
