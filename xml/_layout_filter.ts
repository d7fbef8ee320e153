import type { Tokenizer } from "./_tokenizer.ts";
import type { XmlEvent } from "./events.ts";
import { isLayout, isProse } from "./leaves.ts";

// How far ahead it looks, in characters and in events.
const MAX_LENGTH = 65_536;
const MAX_EVENTS = 65_536;

/** What is known so far of an element's content. */
interface Content {
  hasElement: boolean;
  keepsSpace: boolean;
  isEnded: boolean;
}

interface Held {
  readonly event: XmlEvent;
  /** For white space that may be dropped, the content that it is part of. */
  readonly content: Content | undefined;
  readonly offset: number;
}

/**
 * `preserveWhitespace: false` for events. Text later in an element saves its
 * earlier white space, so the events from there on are held until that is known.
 * Memory must stay flat, so a long element is judged by what has come of it.
 */
export class LayoutFilter {
  readonly #tokenizer: Tokenizer;
  readonly #open: Content[] = [];
  #held: Held[] = [];
  #first = 0;

  constructor(tokenizer: Tokenizer) {
    this.#tokenizer = tokenizer;
  }

  accept(event: XmlEvent, results: XmlEvent[]): void {
    const open = this.#open;
    const parent = open.at(-1);
    if (event.kind === "start") {
      if (parent) parent.hasElement = true;
      const { keepsSpace } = this.#tokenizer.open!;
      open.push({ hasElement: false, keepsSpace, isEnded: false });
    } else if (event.kind === "end") open.pop()!.isEnded = true;
    else if (isProse(event)) parent!.keepsSpace = true;
    const offset = this.#tokenizer.scanner.offsetOf();
    const content = isLayout(event) ? parent : undefined;
    this.#held.push({ event, content, offset });
    this.#release(results, offset);
  }

  flush(results: XmlEvent[]): void {
    this.#release(results, Infinity);
  }

  #release(results: XmlEvent[], now: number): void {
    const held = this.#held;
    for (; this.#first < held.length; this.#first++) {
      const { event, content, offset } = held[this.#first]!;
      if (content && !content.keepsSpace) {
        const isOverdue = now - offset > MAX_LENGTH ||
          held.length - this.#first > MAX_EVENTS;
        if (!content.isEnded && !isOverdue) break;
        if (content.hasElement) continue;
      }
      results.push(event);
    }
    if (2 * this.#first < held.length) return;
    this.#held = held.slice(this.#first);
    this.#first = 0;
  }
}
