// Feeds the tokenizer from an input, and keeps its memory within `maxBytes`.
import { badArgument } from "../_core/check.ts";
import { breathe } from "../io/breathe.ts";
import type { OpenInput } from "../io/open_input.ts";
import { Backlog } from "./_backlog.ts";
import { Boundary } from "./_boundary.ts";
import { utf8Length } from "./_characters.ts";
import { Decoder, Normalizer, type Piece } from "./_decoder.ts";
import type { Place } from "./_place.ts";
import type { Scanner } from "./_scanner.ts";
import { Skimmer } from "./_skimmer.ts";
import { type Token, Tokenizer } from "./_tokenizer.ts";
import type { Elem } from "./elem.ts";
import type { Settings } from "./options.ts";

const TOKENS_PER_BATCH = 4096;
// Past this many characters, the rest of a unit goes to a backlog.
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
  // What has had its backlog: an element, or the offset of any other unit.
  #waitedFor: Elem | number | undefined = undefined;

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
      const normalizer = new Normalizer();
      for await (const [raw, isEnd] of this.#pieces(consumer)) {
        const piece = normalizer.normalize(raw);
        if (!this.#offer(piece, isEnd || piece.fault !== undefined)) continue;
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

  async *#pieces(
    consumer: Consumer<unknown>,
  ): AsyncGenerator<[piece: Piece, isEnd: boolean]> {
    const input = this.#input;
    const { encoding } = this.#scanner.settings;
    let decoder: Decoder | undefined;
    let backlog: Backlog | undefined;
    let bytes = 0;
    for await (const chunk of input.unpacked(Infinity, encoding)) {
      bytes += chunk.length;
      if (this.#unit === "document") this.#scanner.checkDocumentSize(bytes);
      decoder ??= new Decoder(input.wereText ? "utf-8" : encoding);
      backlog ??= this.#newBacklog(decoder, consumer.building);
      if (backlog === undefined) yield [decoder.decode(chunk), false];
      else if (backlog.add(chunk)) {
        yield* released(backlog);
        backlog = undefined;
      } else if (this.#unit !== "document") {
        this.#checkSize(this.#waitingBytes + backlog.size);
      }
    }
    if (backlog) yield* released(backlog);
    yield [decoder?.decode(undefined) ?? { text: "" }, true];
  }

  /** One for the present unit, if that has just become large. */
  #newBacklog(decoder: Decoder, elem: Elem | undefined): Backlog | undefined {
    if (this.#boundary.length - this.#unitOffset < LARGE) return undefined;
    if (this.#unit === "document") return new Backlog(decoder, undefined);
    if (this.#waitedFor === (elem ?? this.#unitOffset)) return undefined;
    this.#waitedFor = elem ?? this.#unitOffset;
    const { text, pos } = this.#scanner;
    const unread = text.slice(pos) + this.#waiting.join("");
    const skimmer = elem
      ? Skimmer.ofElement(elem, this.tokenizer.open!)
      : Skimmer.ofToken(unread);
    if (skimmer.findsEnd(new TextEncoder().encode(unread))) return undefined;
    return new Backlog(decoder, skimmer);
  }

  /** Tells whether the tokenizer has got more to read. */
  #offer({ text, fault }: Piece, isLast: boolean): boolean {
    const boundary = this.#boundary;
    this.#waiting.push(text);
    boundary.scan(text);
    if (boundary.offset <= this.#scanner.offsetOf() && !isLast) {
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
    this.#unitPlace = this.#waitedFor = undefined;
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

async function* released(backlog: Backlog): AsyncGenerator<[Piece, false]> {
  for (const piece of backlog.pieces()) {
    await breathe();
    yield [piece, false];
  }
}

/** A string is a path. One that holds a document would be quoted whole. */
export function checkNotMarkup(input: unknown): void {
  if (typeof input !== "string" || !/^\s*<[^]*>\s*$/.test(input)) return;
  const rule = "be a path, not XML (use parseXml, or new Blob([text]))";
  throw badArgument("read XML", "input", rule, input);
}
