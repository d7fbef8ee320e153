// UTF-16 without a byte-order mark is often valid UTF-8, so the decoder lets it
// through. Its high bytes give it away. A run of NULs is text, and so is a NUL
// after a value, as fixed-width exports leave.
// deno-lint-ignore-file no-control-regex

// Latin letters, or a little-endian line end in any script.
const ANYWHERE = /\0[^\0]\0|[\r\n]\0[^\0]/;
// A first word in Greek, Cyrillic, Arabic or Thai, which has no NUL.
const AT_START = /^[^]?([\x01-\x06\x0e])[^]\1/;
// A big-endian line end.
const AT_FIRST_LINE_END = /^[^\r\n]*[^\0\r\n]\0[\r\n]/;
// The last line end, or a text of one character.
const AT_END = /[\r\n]\0$|^[^\0]\0$|^\0[^\0]$/;
const LOOK_BACK = 4;

/** Watches text that was decoded as UTF-8, wherever its pieces are cut. */
export class UnmarkedUtf16 {
  #tail = "";
  #inFirstLine = true;

  /** Where in the next piece it shows, or -1. */
  find(piece: string): number {
    const tail = this.#tail;
    const signs = tail.length < LOOK_BACK ? [AT_START] : [];
    if (tail.includes("\0") || piece.includes("\0")) {
      signs.push(ANYWHERE);
      if (this.#inFirstLine) signs.push(AT_FIRST_LINE_END);
    }
    this.#tail = (tail + piece.slice(-LOOK_BACK)).slice(-LOOK_BACK);
    this.#inFirstLine &&= !/[\r\n]/.test(piece);
    const places = signs.flatMap((sign) => {
      const match = sign.exec(tail + piece);
      return match ? [match.index + match[0].length - 1 - tail.length] : [];
    });
    return places.length > 0 ? Math.min(...places) : -1;
  }

  showsAtEnd(): boolean {
    return AT_END.test(this.#tail);
  }
}
