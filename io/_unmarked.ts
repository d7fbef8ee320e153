// Two encodings are often valid UTF-8, so the decoder lets them through.
// deno-lint-ignore-file no-control-regex

const UTF_16 = "looks like UTF-16 without a byte-order mark; give " +
  '{ encoding: "utf-16le" } or "utf-16be", or "utf-8" to take it as it is';
const JIS = 'looks like ISO-2022-JP; give { encoding: "iso-2022-jp" }, or ' +
  '"utf-8" to take it as it is';

// UTF-16 shows in its high bytes. A run of NULs is text, and so is a NUL after a
// value, as fixed-width exports leave.
// Latin letters, or a little-endian line end in any script.
const ANYWHERE = /\0[^\0]\0|[\r\n]\0[^\0]/;
// A first word in Greek, Cyrillic, Arabic or Thai, which has no NUL.
const AT_START = /^[^]?([\x01-\x06\x0e])[^]\1/;
// A big-endian line end.
const AT_FIRST_LINE_END = /^[^\r\n]*[^\0\r\n]\0[\r\n]/;
// The last line end, or a text of one character.
const AT_END = /[\r\n]\0$|^[^\0]\0$|^\0[^\0]$/;
// ISO-2022-JP has 7 bits, and shifts to kanji in a way that terminals do not.
const TO_KANJI = /^[\0-\x7f]*?\x1b\$[B@]/;
const LOOK_BACK = 4;

/** Watches text that was decoded as UTF-8, wherever its pieces are cut. */
export class Unmarked {
  #tail = "";
  #inFirstLine = true;
  #isAscii: boolean;

  constructor(hasMark: boolean) {
    this.#isAscii = !hasMark;
  }

  /** Where another encoding shows in `piece`, which was made of `size` bytes. */
  find(
    piece: string,
    size: number,
  ): [place: number, fault: string] | undefined {
    const tail = this.#tail;
    const has = (char: string) => tail.includes(char) || piece.includes(char);
    const signs = tail.length < LOOK_BACK ? [AT_START] : [];
    if (has("\0")) signs.push(ANYWHERE);
    if (this.#inFirstLine && has("\0")) signs.push(AT_FIRST_LINE_END);
    if (this.#isAscii && has("\x1b")) signs.push(TO_KANJI);
    this.#tail = (tail + piece.slice(-LOOK_BACK)).slice(-LOOK_BACK);
    this.#inFirstLine &&= !/[\r\n]/.test(piece);
    this.#isAscii &&= piece.length === size;
    let first: [number, string] | undefined;
    for (const sign of signs) {
      const match = sign.exec(tail + piece);
      if (match === null) continue;
      const place = match.index + match[0].length - 1 - tail.length;
      if (first && first[0] <= place) continue;
      first = [place, sign === TO_KANJI ? JIS : UTF_16];
    }
    return first;
  }

  get faultAtEnd(): string | undefined {
    return AT_END.test(this.#tail) ? UTF_16 : undefined;
  }
}
