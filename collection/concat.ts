import { checkIterable } from "../_core/check.ts";
import { LazyIterator } from "./_lazy.ts";
import { closeAll, Reader } from "./_reader.ts";

// What is left of a concatenation, last part first. A part that is itself a
// concatenation is entered by a loop and not by a call, so they nest to any
// depth, and an element costs the same however deep it lies.
type Parts<T> = (Reader<T> | Parts<T>)[];

function* read<T>(parts: Parts<T>): Generator<T, void> {
  const path = [parts];
  for (let inner; (inner = path.at(-1));) {
    const part = inner.at(-1);
    if (part === undefined) path.pop();
    else if (part instanceof Reader && part.advance()) yield part.value;
    else if (part instanceof Reader || part.length === 0) inner.pop();
    else path.push(part);
  }
}

function close<T>(parts: Parts<T>): void {
  const readers: Reader<T>[] = [];
  for (let part; (part = parts.pop());) {
    if (part instanceof Reader) readers.push(part);
    else for (const inner of part.splice(0)) parts.push(inner);
  }
  closeAll(readers);
}

class Concatenation<T> extends LazyIterator<T> {
  readonly #parts: Parts<T>;

  constructor(xss: Iterable<T>[]) {
    const parts: Parts<T> = xss.map((xs) =>
      xs instanceof Concatenation ? xs.#parts : new Reader(xs)
    ).reverse();
    super(read(parts), { close: () => close(parts) });
    this.#parts = parts;
  }
}

/**
 * Gives the elements of each iterable in turn. Closing it closes them all.
 * Results can be concatenated again, to any depth.
 *
 * @example
 * ```ts
 * import { concat } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([...concat([1, 2], new Set([3]), "a")], [1, 2, 3, "a"]);
 * ```
 */
export function concat<T extends unknown[]>(
  ...xss: { [K in keyof T]: Iterable<T[K]> }
): IteratorObject<T[number], undefined> {
  for (const xs of xss) checkIterable("concatenate", "each argument", xs);
  return new Concatenation<T[number]>(xss);
}
