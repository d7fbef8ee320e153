import { checkIterable } from "../_core/check.ts";
import { lazily } from "./_lazy.ts";
import { Reader } from "./_reader.ts";

/**
 * Repeats `xs` for ever, or gives nothing if it is empty. It reads `xs` once
 * and remembers the elements.
 *
 * @example
 * ```ts
 * import { circular } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * const [a, b, c] = circular(["tick", "tock"]);
 * assertEquals([a, b, c], ["tick", "tock", "tick"]);
 * ```
 */
export function circular<T>(xs: Iterable<T>): IteratorObject<T, undefined> {
  checkIterable("repeat", "xs", xs);
  const source = new Reader(xs);
  return lazily([source], function* () {
    const seen: T[] = [];
    while (source.advance()) {
      seen.push(source.value);
      yield source.value;
    }
    while (seen.length > 0) yield* seen;
  });
}
