// From bytes to text, by section 4.3.3 and appendix F of XML 1.0.
import { currentScope } from "../_core/scope.ts";
import { type Decode, encodingOf, joined, newDecoder } from "../io/decoder.ts";
import { startsWith } from "../io/open_input.ts";
import { codeName, findForbidden } from "./_characters.ts";

/** Some text of a document. A `fault` follows that text, and ends the reading. */
export interface Piece {
  text: string;
  fault?: string;
}

type Evidence = "mark" | "zeros" | "label" | "default";

const SLICE = 65_536;

/** What first bytes say: an `encoding`, or a `format` to refuse. */
const STARTS: { bytes: number[]; encoding?: string; format?: string }[] = [
  { bytes: [0xff, 0xfe, 0, 0], format: "UTF-32; save it as UTF-8" },
  { bytes: [0, 0, 0xfe, 0xff], format: "UTF-32; save it as UTF-8" },
  { bytes: [0x50, 0x4b, 3, 4], format: "a ZIP archive; unpack its XML first" },
  { bytes: [0x1f, 0x8b], format: "gzip, which readXml unpacks" },
  { bytes: [0xef, 0xbb, 0xbf], encoding: "utf-8" },
  { bytes: [0xff, 0xfe], encoding: "utf-16le" },
  { bytes: [0xfe, 0xff], encoding: "utf-16be" },
];
const UNMARKED = [
  { bytes: [0x3c, 0], encoding: "utf-16le" },
  { bytes: [0, 0x3c], encoding: "utf-16be" },
];

export class Decoder {
  readonly #given: string | undefined;
  #firstBytes: Uint8Array = new Uint8Array();
  #decode: Decode | undefined = undefined;
  #encoding = "utf-8";
  #knownBy: Evidence = "default";
  // The text so far, until the first ">" has ended any declaration.
  #head: string | undefined = "";

  /** A `given` encoding overrides the declaration. */
  constructor(given: string | undefined) {
    this.#given = given;
  }

  get encoding(): string {
    return this.#encoding;
  }

  /** Decodes the next chunk; `undefined` is the end. A mark stays in the text. */
  decode(chunk: Uint8Array | undefined): Piece {
    if (this.#decode === undefined) return this.#start(chunk);
    if (this.#head === undefined) return this.#piece(chunk);
    // In 8-bit encodings the declaration is ASCII, and governs only what follows.
    const end = chunk && this.#encoding === "utf-8"
      ? chunk.indexOf(0x3e) + 1
      : 0;
    const first = this.#piece(end > 0 ? chunk!.subarray(0, end) : chunk);
    const cut = first.text.indexOf(">") + 1;
    if (cut === 0) {
      this.#head += first.text;
      return first;
    }
    const text = first.text.slice(0, cut);
    const fault = this.#obey(this.#head + text);
    this.#head = undefined;
    if (fault) return { text, fault };
    if (end === 0) return first;
    const rest = this.#piece(chunk!.subarray(end));
    return { ...rest, text: text + rest.text };
  }

  #start(chunk: Uint8Array | undefined): Piece {
    const bytes = joined(this.#firstBytes, chunk ?? new Uint8Array());
    const couldBecome = (start: { bytes: number[] }): boolean =>
      bytes.length < start.bytes.length &&
      bytes.every((byte, index) => byte === start.bytes[index]);
    if (chunk && [...STARTS, ...UNMARKED].some(couldBecome)) {
      this.#firstBytes = bytes;
      return { text: "" };
    }
    const mark = STARTS.find((start) => startsWith(bytes, start.bytes));
    if (mark?.format) return { text: "", fault: `this is ${mark.format}` };
    const zeros = UNMARKED.find((start) => startsWith(bytes, start.bytes));
    if (mark) this.#use(mark.encoding!, "mark");
    else if (this.#given) this.#use(encodingOf(this.#given)!, "label");
    else if (zeros) this.#use(zeros.encoding, "zeros");
    else this.#use("utf-8", "default");
    if (this.#given) this.#head = undefined;
    const piece = this.decode(bytes);
    if (chunk || piece.fault) return piece;
    const last = this.decode(undefined);
    return { ...last, text: piece.text + last.text };
  }

  #use(encoding: string, knownBy: Evidence): void {
    this.#encoding = encoding;
    this.#knownBy = knownBy;
    this.#decode = newDecoder(encoding);
  }

  /** Takes on the encoding that `head` declares, or says why it cannot. */
  #obey(head: string): string | undefined {
    const label = /^\ufeff?<\?xml\s/.test(head)
      ? /encoding\s*=\s*["']([\w.-]+)/.exec(head)?.[1]
      : undefined;
    const remedy = `give { encoding: "${this.#encoding}" } to read it as that`;
    if (label === undefined) {
      if (this.#knownBy !== "zeros") return;
      return `UTF-16 needs a byte-order mark or a declaration; ${remedy}`;
    }
    const declared = encodingOf(label);
    if (declared === undefined) {
      return `the encoding "${label}" is not known; give one as { encoding }`;
    }
    const isWide = declared.startsWith("utf-16");
    if (this.#knownBy === "default" && !isWide) {
      this.#use(declared, "label");
      // TextDecoder takes ASCII and some parts of ISO 8859 for Windows code pages.
      // A label that means the code page has its number.
      if (/ascii|^ansi/i.test(label)) {
        this.#encoding = "ascii";
        this.#decode = decodeAscii;
      } else if (declared.startsWith("windows-") && !/12\d\d|874/.test(label)) {
        this.#decode = withControls(this.#decode!);
      }
      return;
    }
    if (isWide ? this.#encoding !== "utf-8" : declared === this.#encoding) {
      return;
    }
    const actual = this.#encoding.toUpperCase();
    return `the declaration says ${label}, but the bytes are ${actual}; ${remedy}`;
  }

  #piece(chunk: Uint8Array | undefined): Piece {
    const { text, error } = this.#decode!(chunk);
    if (error === undefined) return { text };
    const remedy = this.#knownBy === "mark"
      ? ", which the byte-order mark states"
      : '; give their encoding, such as { encoding: "windows-1252" }';
    const name = this.#encoding.toUpperCase();
    return { text, fault: `the bytes here are not valid ${name}${remedy}` };
  }
}

const decodeAscii: Decode = (chunk = new Uint8Array()) => {
  const bad = chunk.findIndex((byte) => byte > 0x7f);
  const text = new TextDecoder().decode(
    bad < 0 ? chunk : chunk.subarray(0, bad),
  );
  return bad < 0 ? { text } : { text, error: new RangeError("Not ASCII") };
};

/** Makes a code page into ISO 8859, where 0x80 to 0x9F stand for themselves. */
function withControls(decode: Decode): Decode {
  return (chunk) => {
    const { text, error } = decode(chunk);
    const restore = (character: string, i: number): string =>
      chunk![i]! < 0xa0 ? String.fromCharCode(chunk![i]!) : character;
    return { text: text.replace(/[\u0100-\uffff]/g, restore), error };
  };
}

/** Drops the mark, makes line ends LF, and stops at what XML cannot hold. */
export class Normalizer {
  // What to drop if the next text starts with it.
  #unwanted = "\ufeff";

  normalize({ text, fault }: Piece): Piece {
    if (text === "") return { text, fault };
    if (text[0] === this.#unwanted) text = text.slice(1);
    this.#unwanted = text.endsWith("\r") ? "\n" : "";
    if (text.includes("\r")) text = text.replace(/\r\n?/g, "\n");
    const bad = findForbidden(text);
    if (bad < 0) return { text, fault };
    const code = text.charCodeAt(bad);
    fault = `the character ${codeName(code)} is not allowed in XML` +
      (code === 0 ? "; if this is UTF-16, give its { encoding }" : "");
    return { text: text.slice(0, bad), fault };
  }
}

/** All of the text of `source`, normalized. */
export function wholeText(
  source: string | Uint8Array,
  encoding: string | undefined,
): Piece {
  if (typeof source === "string") {
    return new Normalizer().normalize({ text: source });
  }
  const decoder = new Decoder(encoding);
  const normalizer = new Normalizer();
  const texts: string[] = [];
  for (let start = 0;; start += SLICE) {
    currentScope().check();
    const isEnd = start >= source.length;
    const chunk = isEnd ? undefined : source.subarray(start, start + SLICE);
    const { text, fault } = normalizer.normalize(decoder.decode(chunk));
    texts.push(text);
    if (isEnd || fault) return { text: texts.join(""), fault };
  }
}

export function isBytes(value: unknown): value is Uint8Array {
  // Not `instanceof`, which fails for bytes from another realm.
  return ArrayBuffer.isView(value) &&
    (value as Uint8Array)[Symbol.toStringTag] === "Uint8Array";
}
