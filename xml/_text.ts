// The text between tags.
import { readBuiltInReference } from "./_markup.ts";
import type { Scanner } from "./_scanner.ts";
import { Text } from "./leaves.ts";

const TEXT_END = /[<&]|\]\]>/g;
const MAX_SHARED_LAYOUT = 64;

export class TextReader {
  readonly #scanner: Scanner;
  // Line ends with their indentation: half of all nodes, in a usual document.
  readonly #layouts = new Array<Text | undefined>(2 * MAX_SHARED_LAYOUT + 2);
  // The next "<", "&" and "]]>" of the document, unless they have been passed.
  #tagStart = -1;
  #ampersand = -1;
  #sectionEnd = -1;

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
  }

  /** For when the scanner has been refilled. */
  reset(): void {
    this.#tagStart = this.#ampersand = this.#sectionEnd = -1;
  }

  /** Where the next tag starts, or the text ends. Not inside an entity. */
  nextTag(): number {
    const { text, pos } = this.#scanner;
    if (this.#tagStart < pos) this.#tagStart = indexOf(text, "<", pos);
    return this.#tagStart;
  }

  /** The text up to a tag, or to a reference that needs a declaration. */
  read(): string {
    const s: Scanner = this.#scanner;
    let text = "";
    while (true) {
      const start = s.pos;
      s.pos = this.#endOfCharacters();
      text += s.text.slice(start, s.pos);
      const code = s.peek();
      if (code === 0x5d) s.fail('text cannot hold "]]>"; write ]]&gt;');
      const character = code === 0x26 ? readBuiltInReference(s) : undefined;
      if (character === undefined) return text;
      text += character;
    }
  }

  /** As `read`, if that gets as far as `nextTag`; else it reads nothing. */
  readToTag(): string | undefined {
    const s: Scanner = this.#scanner;
    const start = s.pos;
    const text = this.read();
    if (s.pos === this.#tagStart) return text;
    s.pos = start;
    this.#ampersand = -1;
    return undefined;
  }

  /** At a line end: the node for it and its indentation, if a tag follows. */
  readLayout(): Text | undefined {
    const s: Scanner = this.#scanner;
    const { text, pos } = s;
    if (pos + MAX_SHARED_LAYOUT >= text.length) return undefined;
    let length = 1;
    let code = text.charCodeAt(pos + 1);
    const filler = code === 0x09 ? 0x09 : 0x20;
    while (code === filler && length < MAX_SHARED_LAYOUT) {
      code = text.charCodeAt(pos + ++length);
    }
    if (code !== 0x3c) return undefined;
    s.pos += length;
    return this.#layouts[2 * length + (filler & 1)] ??= new Text(
      "\n".padEnd(length, String.fromCharCode(filler)),
    );
  }

  #endOfCharacters(): number {
    const { text, pos, frames } = this.#scanner;
    if (frames.length > 0) {
      TEXT_END.lastIndex = pos;
      return TEXT_END.exec(text)?.index ?? text.length;
    }
    if (this.#ampersand < pos) this.#ampersand = indexOf(text, "&", pos);
    if (this.#sectionEnd < pos) this.#sectionEnd = indexOf(text, "]]>", pos);
    return Math.min(this.nextTag(), this.#ampersand, this.#sectionEnd);
  }
}

function indexOf(text: string, part: string, from: number): number {
  const index = text.indexOf(part, from);
  return index < 0 ? text.length : index;
}
