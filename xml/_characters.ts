// The classes of characters in sections 2.2 and 2.3 of XML 1.0.
import { badArgument, checkString } from "../_core/check.ts";

const START = "A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d" +
  "\\u037f-\\u1fff\\u200c-\\u200d\\u2070-\\u218f\\u2c00-\\u2fef\\u3001-\\ud7ff" +
  "\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}";
const PART = `\\u0300-\\u036f${START}\\-.0-9\\xb7\\u203f\\u2040`;

// These search for one character. A pattern that repeats a class with astral
// characters takes stack for each, and overflows on a very long name.
const NAME_START = new RegExp(`[:${START}]`, "uy");
const NAME_END = new RegExp(`[^${PART}:]`, "gu");
// A run of characters, but for surrogates. With a loop for the one usual range
// it is faster than a search; the bound is for the pattern's own stack.
const ALLOWED = /[ -\ud7ff]*(?:[\t\n\r\ue000-\ufffd][ -\ud7ff]*){0,1000}/y;

export const PREDEFINED: ReadonlyMap<string, string> = new Map(
  Object.entries({ lt: "<", gt: ">", amp: "&", apos: "'", quot: '"' }),
);

/**
 * Stands in an attribute's value for the `&` of an entity that was not read,
 * which could otherwise not be told from text. No document can hold it.
 */
export const UNREAD = "\0";

export function showUnread(value: string): string {
  return value.includes(UNREAD) ? value.replaceAll(UNREAD, "&") : value;
}

export function startsName(text: string, index: number): boolean {
  NAME_START.lastIndex = index;
  return NAME_START.test(text);
}

/** Where the run of name characters that starts at `index` ends. */
export function endOfName(text: string, index: number): number {
  NAME_END.lastIndex = index;
  return NAME_END.exec(text)?.index ?? text.length;
}

/** Whether `text` is a name with no colon. */
export function isLocalName(text: string): boolean {
  return startsName(text, 0) && endOfName(text, 0) === text.length &&
    !text.includes(":");
}

/** Whether `text` is `local` or `prefix:local`. */
export function isQualifiedName(text: string): boolean {
  const colon = text.indexOf(":");
  return isLocalName(text.slice(colon + 1)) &&
    (colon < 0 || isLocalName(text.slice(0, colon)));
}

export function isSpace(code: number): boolean {
  return code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0d;
}

export function isBlank(text: string): boolean {
  return !/[^ \n\t\r]/.test(text);
}

export function isCharacter(code: number): boolean {
  return code < 0x20 ? isSpace(code) : code < 0xd800 ||
    (code >= 0xe000 && code <= 0x10ffff && code !== 0xfffe && code !== 0xffff);
}

/** The index of the first character that XML cannot hold, or -1. */
export function findForbidden(text: string): number {
  for (let index = 0;;) {
    ALLOWED.lastIndex = index;
    ALLOWED.test(text);
    index = ALLOWED.lastIndex;
    const code = text.codePointAt(index);
    if (code === undefined) return -1;
    if (!isCharacter(code)) return index;
    index += code > 0xffff ? 2 : 1;
  }
}

/** Such as `U+00A0`. */
export function codeName(code: number): string {
  return `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
}

export function checkText(action: string, name: string, text: unknown): void {
  checkString(action, name, text);
  const index = findForbidden(text as string);
  if (index < 0) return;
  const code = codeName((text as string).charCodeAt(index));
  const rule = `hold only characters of XML, not ${code} (at index ${index})`;
  throw badArgument(action, name, rule, text);
}

export function utf8Length(text: string): number {
  let length = text.length;
  for (let i = text.search(/[^\0-\x7f]/); i >= 0 && i < text.length; i++) {
    const code = text.charCodeAt(i);
    // Each half of a surrogate pair stands for two bytes.
    if (code > 0x7f) length += code < 0x800 || code >> 11 === 0x1b ? 1 : 2;
  }
  return length;
}

/**
 * A copy that refers to no other string. The engine makes a slice of 13 or more
 * characters a view, which keeps the whole chunk that it was cut from.
 */
export function detached(text: string): string {
  return text.length < 13 ? text : (" " + text).slice(1);
}

const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\t": "&#9;",
  "\n": "&#10;",
  "\r": "&#13;",
};

export function escapeText(text: string): string {
  return text.replace(/[&<>\r]/g, (character) => ESCAPES[character]!);
}

export function escapeValue(text: string): string {
  return text.replace(/[&<>"\t\n\r]/g, (character) => ESCAPES[character]!);
}
