// The elements that have started and not ended, and the tags that end them.
import { isAt } from "./_name_table.ts";
import { brief, type Scanner } from "./_scanner.ts";
import { preservesSpace } from "./_tree.ts";
import type { Elem } from "./elem.ts";

/** An element whose start tag has been read. As a token, it is its end. */
export class OpenElement {
  declare readonly kind: "end";
  declare readonly elem: Elem;
  declare readonly parent: OpenElement | undefined;
  /** 1 for the root. */
  declare readonly depth: number;
  /** Whether the white space in it must be kept. */
  declare readonly keepsSpace: boolean;
  /** How many entities its start tag is inside. */
  declare readonly entityDepth: number;
  /** Where it starts. The line is counted only when it may be needed. */
  declare readonly offset: number;
  declare line: number | undefined;

  constructor(
    s: Scanner,
    elem: Elem,
    start: number,
    parent: OpenElement | undefined,
  ) {
    this.kind = "end";
    this.elem = elem;
    this.parent = parent;
    this.depth = (parent?.depth ?? 0) + 1;
    this.keepsSpace = s.settings.preserveWhitespace ||
      preservesSpace(elem, parent?.keepsSpace ?? false);
    this.entityDepth = s.frames.length;
    this.offset = s.offsetOf(start);
    this.line = undefined;
  }
}

/** Counts the lines of `open` and its ancestors, before their text is dropped. */
export function countLines(s: Scanner, open: OpenElement | undefined): void {
  const recent: OpenElement[] = [];
  for (; open && open.line === undefined; open = open.parent) recent.push(open);
  for (const open of recent.reverse()) open.line = lineOf(s, open);
}

/** Starts at `</`. Gives `open`, as the tag must be its end. */
export function readEndTag(
  s: Scanner,
  open: OpenElement | undefined,
): OpenElement {
  if (open?.entityDepth !== s.frames.length) return readAnyEndTag(s, open);
  const end = endOfEndTag(s.text, s.pos, open.elem);
  if (end < 0) return readAnyEndTag(s, open);
  s.pos = end;
  return open;
}

/** Where the tag at `start` ends, if it is `</name>` with no space; else -1. */
export function endOfEndTag(
  text: string,
  start: number,
  { name }: Elem,
): number {
  const end = start + name.length + "</>".length;
  const isThere = end <= text.length && text.charCodeAt(start + 1) === 0x2f &&
    text.charCodeAt(end - 1) === 0x3e && isAt(text, start + 2, name);
  return isThere ? end : -1;
}

function readAnyEndTag(s: Scanner, open: OpenElement | undefined): OpenElement {
  const start = s.pos;
  s.pos += "</".length;
  const { name } = s.name() ?? s.expected('a name after "</"');
  const tag = `</${brief(name)}>`;
  s.space();
  s.expect(">", `to end ${tag}`);
  if (open === undefined) s.fail(`${tag} has no start tag`, start);
  if (name !== open.elem.name) {
    const other = `${tagOf(open)} of line ${lineOf(s, open)}`;
    s.fail(`${tag} does not close ${other}`, start);
  }
  if (open.entityDepth !== s.frames.length) {
    s.fail(`${tagOf(open)} starts outside the entity that ends it`, start);
  }
  return open;
}

export function failUnclosed(s: Scanner, open: OpenElement): never {
  s.unclosedSince(tagOf(open), lineOf(s, open));
}

export function tagOf({ elem }: OpenElement): string {
  return `<${brief(elem.name)}>`;
}

function lineOf(s: Scanner, { line, offset }: OpenElement): number {
  return line ?? s.placeOf(offset).line;
}
