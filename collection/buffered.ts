import { checkIterable } from "../_core/check.ts";
import { None, type Option, Some } from "../lang/option.ts";
import { noElement } from "./_check.ts";
import { LazyIterator } from "./_lazy.ts";
import { Reader } from "./_reader.ts";

/**
 * An iterator that can show its next element without giving it up.
 *
 * @example
 * ```ts
 * import { buffered, type BufferedIterator } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * function skipSpaces(input: BufferedIterator<string>) {
 *   while (input.headOption.contains(" ")) input.next();
 * }
 * const input = buffered("  x");
 * skipSpaces(input);
 * assertEquals([...input], ["x"]);
 * ```
 */
export interface BufferedIterator<T> extends IteratorObject<T, undefined> {
  /** Whether there is a next element. */
  readonly hasNext: boolean;
  /** The next element, or `NoSuchElementError`. */
  readonly head: T;
  /** The next element, or `None`. */
  readonly headOption: Option<T>;
}

class Buffered<T> extends LazyIterator<T> implements BufferedIterator<T> {
  #ahead: IteratorResult<T, undefined> | undefined;

  get hasNext(): boolean {
    return !(this.#ahead ??= super.next()).done;
  }

  get head(): T {
    if (!this.hasNext) throw noElement("get the head", "iterator");
    return this.#ahead!.value!;
  }

  get headOption(): Option<T> {
    return this.hasNext ? Some(this.head) : None;
  }

  override next(): IteratorResult<T, undefined> {
    const step = this.#ahead ?? super.next();
    this.#ahead = undefined;
    return step;
  }

  override return(): IteratorResult<T, undefined> {
    this.#ahead = undefined;
    return super.return();
  }
}

function* elements<T>(source: Reader<T>): Generator<T, void> {
  while (source.advance()) yield source.value;
}

/**
 * An iterator over `xs` that can look one element ahead. It reads that element
 * only when asked about it.
 *
 * @example
 * ```ts
 * import { buffered } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * const tokens = buffered(["(", "x"]);
 * assertEquals(tokens.head, "(");
 * assertEquals([...tokens], ["(", "x"]);
 * ```
 */
export function buffered<T>(xs: Iterable<T>): BufferedIterator<T> {
  checkIterable("buffer", "xs", xs);
  const source = new Reader(xs);
  return new Buffered(elements(source), source);
}
