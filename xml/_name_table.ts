import { detached, isQualifiedName } from "./_characters.ts";
import type { Scope } from "./scope.ts";

// The characters of all names that are kept, so that a stream's memory is flat.
const MAX_LENGTH = 65_536;
const SLOTS = 256;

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

  constructor(name: string, { namespaces }: { namespaces: boolean }) {
    const colon = namespaces ? name.indexOf(":") : -1;
    this.name = name;
    this.prefix = colon < 0 ? undefined : name.slice(0, colon);
    this.localName = name.slice(colon + 1);
    this.isQualified = colon < 0 || isQualifiedName(name);
    this.declares = namespaces && (this.prefix ?? name) === "xmlns"
      ? name.slice("xmlns:".length)
      : undefined;
  }
}

/** Gives one `Name` for each spelling, between two calls of `trim`. */
export class NameTable {
  readonly #settings: { namespaces: boolean };
  readonly #all = new Map<string, Name>();
  // By hash. A hit here saves making a string to look up.
  readonly #recent: (Name | undefined)[] = new Array(SLOTS).fill(undefined);
  #length = 0;

  constructor(settings: { namespaces: boolean }) {
    this.#settings = settings;
  }

  get(spelling: string): Name {
    let name = this.#all.get(spelling);
    if (name === undefined) {
      name = new Name(detached(spelling), this.#settings);
      this.#all.set(name.name, name);
      this.#length += spelling.length;
    }
    return name;
  }

  /** The name from `start` until `end`. Any `hash` of its characters will do. */
  at(text: string, start: number, end: number, hash: number): Name {
    const slot = hash & (SLOTS - 1);
    const recent = this.#recent[slot];
    if (recent?.name.length === end - start && isAt(text, start, recent.name)) {
      return recent;
    }
    return this.#recent[slot] = this.get(text.slice(start, end));
  }

  trim(): void {
    if (this.#length < MAX_LENGTH) return;
    this.#all.clear();
    this.#recent.fill(undefined);
    this.#length = 0;
  }
}

/** As `startsWith`, which is slower for the short strings that names are. */
export function isAt(text: string, start: number, part: string): boolean {
  if (start + part.length > text.length) return false;
  for (let i = 0; i < part.length; i++) {
    if (text.charCodeAt(start + i) !== part.charCodeAt(i)) return false;
  }
  return true;
}
