// Finds where the tokens of a stream end, looking at each character once. To try
// the tokenizer again after every chunk would take quadratic time.

import { isAt } from "./_name_table.ts";

const SPECIAL = /<(?=[!?])/g;
const IN_TAG = /["'<>]/g;
const IN_DOCTYPE = /["'[>]/g;
const IN_SUBSET = /["'<\]]/g;

/** What opens a stretch in which markup has no meaning, and what ends it. */
const OPAQUE = [["<!--", "-->"], ["<?", "?>"], ["<![CDATA[", "]]>"]] as const;

export class Boundary {
  /**
   * Each token that starts before this offset is whole. If it is malformed, the
   * text so far shows that.
   */
  offset = 0;
  /** The length of all the text so far. */
  length = 0;
  // The characters that matter next. In content, `undefined`.
  #marks: RegExp | undefined = undefined;
  // What ends the quotes, comment, instruction or section that it is in.
  #end = "";
  // The last characters, if they may be the first of an opening or an end.
  #rest = "";

  scan(piece: string): void {
    const text = this.#rest + piece;
    this.length += piece.length;
    this.#rest = text.slice(this.#pass(text, this.length - text.length));
  }

  /** Gives the index from which `text` must be looked at again. */
  #pass(text: string, base: number): number {
    for (let i = 0;;) {
      if (this.#end !== "") {
        const index = text.indexOf(this.#end, i);
        if (index < 0) return Math.max(i, text.length - this.#end.length + 1);
        i = index + this.#end.length;
        this.#end = "";
      }
      const marks = this.#marks;
      if (marks === undefined && i > 0) this.offset = base + i;
      const pattern = marks ?? SPECIAL;
      pattern.lastIndex = i;
      // No tag holds a "<", so all the plain tags before the last are whole.
      let index = marks ? -1 : undefined;
      if (pattern.test(text)) index = pattern.lastIndex - 1;
      index ??= text.lastIndexOf("<");
      if (index < i) return text.length;
      const mark = text[index]!;
      i = index + 1;
      if (mark === '"' || mark === "'") this.#end = mark;
      else if (mark === ">") this.#marks = undefined;
      else if (mark === "[") this.#marks = IN_SUBSET;
      else if (mark === "]") this.#marks = IN_DOCTYPE;
      else {
        if (marks !== IN_SUBSET) {
          this.offset = base + index;
          this.#marks = undefined;
        }
        const opaque = OPAQUE.find((pair) => isAt(text, index, pair[0]));
        if (opaque) {
          i = index + opaque[0].length;
          this.#end = opaque[1];
          continue;
        }
        const ahead = text.slice(index, index + "<![CDATA[".length);
        if (OPAQUE.some(([start]) => start.startsWith(ahead))) return index;
        this.#marks ??= ahead[1] === "!" ? IN_DOCTYPE : IN_TAG;
      }
    }
  }
}
