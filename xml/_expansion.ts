import type { Scanner } from "./_scanner.ts";

const ALWAYS_ALLOWED = 8 * 2 ** 20;
const TIMES_THE_INPUT = 100;
// Replacement texts are longer than what they expand to, by their references.
const WORK_PER_CHARACTER = 4;

/** An entity, as far as its size goes. */
export interface Sized {
  readonly text: string | undefined;
  /** Its length with its references expanded, once that is asked for. */
  size?: number;
}

/** Bounds the text that entities and attribute defaults add to a document. */
export class Expansion {
  /** The length of the external entities, which count as input. */
  loaded = 0;
  readonly #scanner: Scanner;
  #added = 0;
  #addedBeforeUnit = 0;
  #work = 0;

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
  }

  /** A streaming reader starts on its next element or event. */
  startUnit(): void {
    this.#addedBeforeUnit = this.#added;
  }

  /**
   * Counts `size` characters that `what`, at `pos`, adds, and `work` characters
   * to be read for it. The work is a bound that holds even if a size is wrong.
   */
  add(what: string, pos: number, size: number, work: number): void {
    const s = this.#scanner;
    const input = s.offsetOf(pos) + this.loaded;
    const allowed = Math.max(ALWAYS_ALLOWED, TIMES_THE_INPUT * input);
    this.#added += size;
    this.#work += work;
    if (this.#added > allowed || this.#work > WORK_PER_CHARACTER * allowed) {
      const limit = "8 MiB, and to more than 100 times the input so far";
      s.fail(`with ${what}, entities expand to more than ${limit}`, pos);
    }
    // A long stream would otherwise earn the right to one huge element.
    const { maxBytes } = s.settings;
    const inUnit = this.#added - this.#addedBeforeUnit;
    if (inUnit > Math.max(ALWAYS_ALLOWED, maxBytes)) {
      const limit = `maxBytes (${maxBytes} bytes)`;
      s.fail(`with ${what}, entities expand to more than ${limit}`, pos);
    }
  }
}

/**
 * What `root` will expand to, so that a bomb is refused before any of it is
 * built. It is an estimate: it takes no notice of comments and CDATA.
 */
export function sizeOf(
  root: Sized,
  internalEntity: (name: string) => Sized | undefined,
): number {
  const start = (entity: Sized) => {
    // This stands while it is being measured, which ends a cycle.
    entity.size = 0;
    const text = entity.text!;
    return { entity, size: text.length, rest: text.matchAll(/&([^&;]+);/g) };
  };
  const open = root.size === undefined ? [start(root)] : [];
  for (let top; (top = open.at(-1));) {
    const match = top.rest.next().value;
    if (match === undefined) {
      // At least 1, or references to empty entities would be free.
      top.entity.size = Math.max(open.pop()!.size, 1);
      if (open.length > 0) open.at(-1)!.size += top.entity.size;
      continue;
    }
    const inner = internalEntity(match[1]!);
    if (inner === undefined) continue;
    top.size += (inner.size ?? 0) - match[0].length;
    if (inner.size === undefined) open.push(start(inner));
  }
  return root.size!;
}
