import { badArgument, checkString } from "../_core/check.ts";
import { type Shortcut, shortcutFor } from "./_unicode.ts";

/** The Encoding Standard's name for `label`, if this runtime can decode it. */
export function encodingOf(label: string): string | undefined {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

export function checkEncoding(action: string, label: unknown): void {
  if (label === undefined) return;
  checkString(action, "encoding", label);
  if (encodingOf(label as string) !== undefined) return;
  const rule = 'be one that TextDecoder knows, such as "windows-1252"';
  throw badArgument(action, "encoding", rule, label);
}

/** The text of a chunk. With an `error`, the text up to the first bad byte. */
export interface Decoded {
  text: string;
  error?: unknown;
}

/** Decodes the next chunk; `undefined` is the end. */
export type Decode = (chunk: Uint8Array | undefined) => Decoded;

/** A strict decoder for a name from `encodingOf`. It keeps a byte-order mark. */
export function newDecoder(encoding: string): Decode {
  const shortcut = shortcutFor(encoding);
  if (shortcut) return quickDecoder(encoding, shortcut);
  // The standard has one decoder for both. Node 20 has an older one for GBK.
  return streamDecoder(encoding === "gbk" ? "gb18030" : encoding);
}

type Decoder = InstanceType<typeof TextDecoder>;

function strict(encoding: string): Decoder {
  return new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
}

/** It holds back an unfinished character itself, and is strict only when in doubt. */
function quickDecoder(encoding: string, shortcut: Shortcut): Decode {
  let held: Uint8Array = new Uint8Array();
  return (chunk) => {
    const bytes = chunk && held.length > 0
      ? joined(held, chunk)
      : chunk ?? held;
    const end = chunk ? shortcut.endOfWholeCharacters(bytes) : bytes.length;
    // A copy, since a stream may use its buffer again.
    held = Uint8Array.from(bytes.subarray(end));
    const whole = bytes.subarray(0, end);
    const text = shortcut.decode(whole);
    if (text !== undefined) return { text };
    try {
      return { text: strict(encoding).decode(whole) };
    } catch (error) {
      return { text: validStart(strict(encoding), bytes), error };
    }
  };
}

export function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

// For bytes that it lacks or should refuse, Node gives characters that these
// encodings do not have.
const UNMAPPED: Record<string, RegExp> = {
  "big5": /[\x80\ue000-\uf8ff]/,
  "euc-jp": /[\x80-\x9f\xa2\xa3\xac]/,
  "euc-kr": /[\x80-\x9f\ue000-\uf8ff]/,
  "windows-874": /[\ue000-\uf8ff]/,
  "windows-1253": /\xaa/,
};

// Bytes that Node may misread, with their characters in the standard.
const CONTROLS = { 0x1a: "\x1a", 0x1c: "\x1c", 0x7f: "\x7f" };
const MISREAD: Record<string, Record<number, string>> = {
  "big5": { 0xf9fe: "\uffed" },
  "ibm866": CONTROLS,
  "koi8-u": { 0xae: "ў", 0xbe: "Ў" },
  "shift_jis": CONTROLS,
};

function corrector(encoding: string): (text: string) => string {
  const fixes = new Map<string, string>();
  for (const [code, right] of Object.entries(MISREAD[encoding]!)) {
    const bytes = Uint8Array.from(+code > 0xff ? [+code >> 8, +code] : [+code]);
    fixes.set(strict(encoding).decode(bytes), right);
  }
  const misread = new RegExp(`[${[...fixes.keys()].join("")}]`, "g");
  return (text) => text.replace(misread, (char) => fixes.get(char)!);
}

// Always with `stream`: without it, Node 20 reads windows-1252 as Latin-1.
function streamDecoder(encoding: string): Decode {
  const decoder = strict(encoding);
  // A failure loses a decoder's state, so this one stays a chunk behind.
  const follower = strict(encoding);
  const unmapped = UNMAPPED[encoding];
  const correct = encoding in MISREAD ? corrector(encoding) : String;
  return (chunk) => {
    let text: string;
    try {
      text = correct(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch (error) {
      return { text: chunk ? correct(validStart(follower, chunk)) : "", error };
    }
    if (chunk) follower.decode(chunk, { stream: true });
    const place = unmapped ? text.search(unmapped) : -1;
    if (place < 0) return { text };
    const error = new TypeError(`This runtime lacks a part of ${encoding}`);
    return { text: text.slice(0, place), error };
  };
}

function validStart(decoder: Decoder, bytes: Uint8Array): string {
  let text = "";
  try {
    for (let i = 0; i < bytes.length; i++) {
      text += decoder.decode(bytes.subarray(i, i + 1), { stream: true });
    }
  } catch {
    // That was the first bad byte.
  }
  return text;
}
