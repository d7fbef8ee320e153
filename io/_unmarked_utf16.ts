// UTF-16 without a byte-order mark is often valid UTF-8, so the decoder lets it
// through. Its high bytes give it away. A lone NUL and a run of them are text.
// deno-lint-ignore-file no-control-regex

// Latin letters, or a line end in any script.
const ANYWHERE = /\0[^\0]\0|[^\0]\0[\r\n]|[\r\n]\0[^\0]/;
// A first word in Greek, Cyrillic, Hebrew, Arabic or Thai, which has no NUL.
const AT_START = /^[^]?([\x01-\x06\x0e])[^]\1/;
// The last line end, or a text of one character.
const AT_END = /[\r\n]\0$|^[^\0]\0$|^\0[^\0]$/;
const LOOK_BACK = 4;

/** Watches text that was decoded as UTF-8, wherever its pieces are cut. */
export class UnmarkedUtf16 {
  #tail = "";

  /** Where in the next piece it shows, or -1. */
  find(piece: string): number {
    const tail = this.#tail;
    this.#tail = (tail + piece.slice(-LOOK_BACK)).slice(-LOOK_BACK);
    const match = (tail.length < LOOK_BACK && AT_START.exec(tail + piece)) ||
      ((tail.includes("\0") || piece.includes("\0")) &&
        ANYWHERE.exec(tail + piece));
    return match ? match.index + match[0].length - 1 - tail.length : -1;
  }

  showsAtEnd(): boolean {
    return AT_END.test(this.#tail);
  }
}
