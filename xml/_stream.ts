// Feeds the tokenizer from an input, and keeps its memory within `maxBytes`.
import { badArgument } from "../_core/check.ts";
import type { OpenInput } from "../io/open_input.ts";
import { Boundary } from "./_boundary.ts";
import { isSpace, utf8Length } from "./_characters.ts";
import { Decoder, Normalizer, type Piece } from "./_decoder.ts";
import type { Place } from "./_place.ts";
import type { Scanner } from "./_scanner.ts";
import { type Token, Tokenizer } from "./_tokenizer.ts";
import type { Elem } from "./elem.ts";
import type { Settings } from "./options.ts";

const TOKENS_PER_BATCH = 4096;
// Past this many characters, a tree is not built on until its end tag has come.
const LARGE = 2 ** 20;

/** What a reader makes of the tokens. */
export interface Consumer<T> {
  /** The element that it is gathering, which is then the unit. */
  building?: Elem | undefined;
  accept(token: Token, results: T[]): void;
  /** At the end, and before an error. */
  flush?(results: T[]): void;
}

export class TokenStream {
  readonly tokenizer: Tokenizer;
  readonly #input: OpenInput;
  readonly #scanner: Scanner;
  readonly #boundary = new Boundary();
  // The text that the tokenizer has not been given yet.
  #waiting: string[] = [];
  #waitingBytes = 0;

  // The unit is what `maxBytes` bounds.
  readonly #unit: "document" | "element" | "event";
  #unitOffset = 0;
  #unitPlace: Place | undefined = undefined;
  // The size of the unit as far as the offset `#measured`.
  #unitBytes = 0;
  #measured = 0;

  // A large element, and an offset after all that looked like its end tag.
  #watched: { elem: Elem; clearFrom: number; lastText: string } | undefined;

  constructor(
    input: OpenInput,
    settings: Settings,
    unit: "document" | "element" | "event",
  ) {
    this.tokenizer = new Tokenizer(input.label, settings);
    this.#input = input;
    this.#scanner = this.tokenizer.scanner;
    this.#scanner.detaches = unit !== "document";
    this.#unit = unit;
  }

  /** At a fault it gives all that came before, and then throws. */
  async *batches<T>(
    consumer: Consumer<T>,
  ): AsyncGenerator<T[], void, undefined> {
    let results: T[] = [];
    try {
      for await (const [piece, isLast] of this.#pieces()) {
        if (!this.#offer(piece, isLast, consumer.building)) continue;
        for (let isDrained = false; !isDrained; results = []) {
          isDrained = this.#drain(consumer, results);
          yield results;
        }
      }
    } catch (error) {
      consumer.flush?.(results);
      yield results;
      this.#scanner.rethrow(error);
    }
  }

  async *#pieces(): AsyncGenerator<[piece: Piece, isLast: boolean]> {
    const input = this.#input;
    const { encoding } = this.#scanner.settings;
    const normalizer = new Normalizer();
    let decoder: Decoder | undefined;
    let bytes = 0;
    for await (const chunk of input.unpacked(Infinity, encoding)) {
      bytes += chunk.length;
      if (this.#unit === "document") this.#scanner.checkDocumentSize(bytes);
      decoder ??= new Decoder(input.wereText ? "utf-8" : encoding);
      const piece = normalizer.normalize(decoder.decode(chunk));
      yield [piece, piece.fault !== undefined];
    }
    yield [
      normalizer.normalize(decoder?.decode(undefined) ?? { text: "" }),
      true,
    ];
  }

  /** Tells whether the tokenizer has got more to read. */
  #offer({ text, fault }: Piece, isLast: boolean, building?: Elem): boolean {
    const boundary = this.#boundary;
    this.#waiting.push(text);
    boundary.scan(text);
    const mustWait = this.#lacksEndTag(building, text) ||
      boundary.offset <= this.#scanner.offsetOf();
    if (mustWait && !isLast) {
      if (this.#unit === "document") return false;
      this.#checkSize(this.#waitingBytes += utf8Length(text));
      return false;
    }
    if (this.#unit !== "document") {
      // The unit's start is about to be dropped.
      this.#checkSize(0);
      this.#unitPlace ??= this.#scanner.placeOf(this.#unitOffset);
    }
    if (isLast) this.tokenizer.addLast(this.#waiting, fault);
    else this.tokenizer.add(this.#waiting, boundary.offset);
    this.#waiting = [];
    this.#waitingBytes = 0;
    return true;
  }

  /**
   * Whether `elem` is large, and cannot end in the text so far. That text then
   * waits, as its tree would take many times the memory: an element that never
   * ends would fill the heap long before it reached `maxBytes`.
   */
  #lacksEndTag(elem: Elem | undefined, text: string): boolean {
    const offset = this.#scanner.offsetOf();
    if (elem === undefined || offset - this.#unitOffset < LARGE) return false;
    const { length } = this.#boundary;
    if (this.#watched?.elem !== elem) {
      this.#watched = { elem, clearFrom: length, lastText: "" };
    }
    const watched = this.#watched;
    const recent = watched.lastText + text;
    if (holdsEndTag(recent, elem.name)) watched.clearFrom = length;
    watched.lastText = recent.slice(-`</${elem.name}`.length);
    return offset >= watched.clearFrom;
  }

  /** Reads a batch of tokens, and tells whether that was all there are for now. */
  #drain<T>(consumer: Consumer<T>, results: T[]): boolean {
    const s = this.#scanner;
    const isBounded = this.#unit !== "document";
    for (let count = 0; count < TOKENS_PER_BATCH; count++) {
      if (isBounded && consumer.building === undefined) this.#startUnit();
      const token = this.tokenizer.next();
      if (token === undefined) return true;
      // A character is at most three bytes, so most units need no measuring.
      const most = this.#unitBytes + 3 * (s.offsetOf() - this.#measured);
      if (isBounded && most > s.settings.maxBytes) this.#checkSize(0);
      consumer.accept(token, results);
    }
    return false;
  }

  #startUnit(): void {
    const s = this.#scanner;
    this.#unitOffset = this.#measured = s.offsetOf();
    this.#unitBytes = 0;
    this.#unitPlace = this.#watched = undefined;
    this.tokenizer.entities.expansion.startUnit();
  }

  #checkSize(waitingBytes: number): void {
    const s = this.#scanner;
    const offset = s.offsetOf();
    this.#unitBytes += utf8Length(s.between(this.#measured, offset));
    this.#measured = offset;
    if (this.#unitBytes + waitingBytes <= s.settings.maxBytes) return;
    const what = this.#unit === "event" ? "event" : "element or other node";
    const place = this.#unitPlace ?? s.placeOf(this.#unitOffset);
    s.tooLarge(`the ${what} that starts here`, place);
  }
}

function holdsEndTag(text: string, name: string): boolean {
  const start = `</${name}`;
  for (let i = 0; (i = text.indexOf(start, i)) >= 0;) {
    const next = text.charCodeAt(i += start.length);
    if (next === 0x3e || isSpace(next)) return true;
  }
  return false;
}

/** A string is a path. One that holds a document would be quoted whole. */
export function checkNotMarkup(input: unknown): void {
  if (typeof input !== "string" || !/^\s*<[^]*>\s*$/.test(input)) return;
  const rule = "be a path, not XML (use parseXml, or new Blob([text]))";
  throw badArgument("read XML", "input", rule, input);
}
