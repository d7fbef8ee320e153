import {
  detached,
  endOfName,
  isQualifiedName,
  startsName,
} from "./_characters.ts";
import type { Named } from "./query.ts";
import type { Scope } from "./scope.ts";

// The characters that the names may hold in all, so that a stream's memory is flat.
const MAX_LENGTH = 65_536;
const SLOTS = 512;

// For each ASCII character, whether a name can hold it.
const IN_NAME = Uint8Array.from(
  { length: 128 },
  (_, code) => endOfName(String.fromCharCode(code), 0),
);

/** A name that a document uses, split and checked only once. */
export class Name {
  readonly name: string;
  readonly prefix: string | undefined;
  readonly localName: string;
  /** Whether an element or an attribute can have it. */
  readonly isQualified: boolean;
  /** The prefix that an attribute of this name declares; `""` is the default. */
  readonly declares: string | undefined;
  /** What its prefix stood for when it was last used, which was in `scope`. */
  namespace: string | undefined = undefined;
  scope: Scope | undefined = undefined;
  /** The number of the last tag that had an attribute of this name. */
  lastTag = 0;
  /** The `TagPattern` of its start tags. To import that type would be a cycle. */
  pattern: unknown = undefined;
  /** How many of its start tags have been read without a pattern's help. */
  misses = 0;
  /** Its number in its table. */
  readonly id: number;
  #ofAttribute: Named | undefined = undefined;

  constructor(name: string, id: number, namespaces: boolean) {
    this.id = id;
    const colon = namespaces ? name.indexOf(":") : -1;
    this.name = name;
    this.prefix = colon < 0 ? undefined : name.slice(0, colon);
    this.localName = name.slice(colon + 1);
    this.isQualified = colon < 0 || isQualifiedName(name);
    this.declares = namespaces && (this.prefix ?? name) === "xmlns"
      ? name.slice("xmlns:".length)
      : undefined;
  }

  /** As the name of an attribute in `scope`. Tags share the result. */
  ofAttribute(): Named {
    const { name, prefix, localName } = this;
    const namespace = prefix === undefined ? undefined : this.namespace;
    const last = this.#ofAttribute;
    if (last !== undefined && last.namespace === namespace) return last;
    return this.#ofAttribute = { name, prefix, localName, namespace };
  }
}

/** Gives one `Name` for each spelling, between two calls of `trim`. */
export class NameTable {
  readonly #namespaces: boolean;
  readonly #all = new Map<string, Name>();
  // Documents repeat themselves, so the name before and the first character
  // mostly tell what a name is. A right guess saves making a string to look up.
  readonly #guesses: (Name | undefined)[] = new Array(SLOTS).fill(undefined);
  #lastId = 0;
  #length = 0;

  constructor(namespaces: boolean) {
    this.#namespaces = namespaces;
  }

  get(spelling: string): Name {
    let name = this.#all.get(spelling);
    if (name === undefined) {
      name = new Name(detached(spelling), this.#all.size, this.#namespaces);
      this.#all.set(name.name, name);
      this.charge(spelling.length);
    }
    return name;
  }

  /** The name that starts at `start`, if one does. */
  at(text: string, start: number): Name | undefined {
    if (start >= text.length) return undefined;
    const slot = (17 * this.#lastId + text.charCodeAt(start)) & (SLOTS - 1);
    let name = this.#guesses[slot];
    if (name === undefined || !isWholeAt(text, start, name.name)) {
      if (!startsName(text, start)) return undefined;
      name = this.get(text.slice(start, endOfName(text, start)));
      this.#guesses[slot] = name;
    }
    this.#lastId = name.id;
    return name;
  }

  /** Counts characters that a name has come to hold. */
  charge(length: number): void {
    this.#length += length;
  }

  trim(): void {
    if (this.#length < MAX_LENGTH) return;
    this.#all.clear();
    this.#guesses.fill(undefined);
    this.#length = 0;
  }
}

/** Whether `name` is there, and an ASCII character ends it. */
function isWholeAt(text: string, start: number, name: string): boolean {
  const end = start + name.length;
  if (end >= text.length) return false;
  const next = text.charCodeAt(end);
  return next < 128 && IN_NAME[next] === 0 && isAt(text, start, name);
}

/** As `startsWith`, which takes up to twice as long. */
export function isAt(text: string, start: number, part: string): boolean {
  return text.substring(start, start + part.length) === part;
}
