import { checkInteger, checkIterable } from "../_core/check.ts";
import { lazily } from "./_lazy.ts";
import { Reader } from "./_reader.ts";

interface Ranked<T> {
  readonly value: T;
  readonly rank: number;
}

// Equal elements share a rank, that of their first appearance. Sorted by it.
function ranked<T>(values: T[]): Ranked<T>[] {
  const ranks = new Map<T, number>();
  return values.map((value) => {
    if (!ranks.has(value)) ranks.set(value, ranks.size);
    return { value, rank: ranks.get(value)! };
  }).sort((a, b) => a.rank - b.rank);
}

/**
 * Gives each distinct way to choose `n` elements of `xs`, regardless of order.
 * Equal elements are interchangeable. There is none if `n` is negative or more
 * than there are. The first step reads all of `xs`.
 *
 * @example
 * ```ts
 * import { combinations } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * const pairs = Array.from(combinations("abbc", 2), (pair) => pair.join(""));
 * assertEquals(pairs, ["ab", "ac", "bb", "bc"]);
 * ```
 */
export function combinations<T>(
  xs: Iterable<T>,
  n: number,
): IteratorObject<T[], undefined> {
  checkIterable("list combinations", "xs", xs);
  checkInteger("list combinations", "n", n);
  const source = new Reader(xs);
  return lazily([source], function* () {
    if (n < 0) return;
    const items = ranked(source.rest());
    if (n > items.length) return;
    const rankAt = (place: number) => items[place]!.rank;
    const spare = items.length - n;
    const places = Array.from({ length: n }, (_, i) => i);
    while (true) {
      yield places.map((place) => items[place]!.value);
      // The last choice that can still grow does, and those after it follow it.
      let i = n - 1;
      while (i >= 0 && rankAt(places[i]!) === rankAt(spare + i)) i--;
      if (i < 0) return;
      let place = places[i]!;
      for (const rank = rankAt(place); rankAt(place) === rank;) place++;
      while (i < n) places[i++] = place++;
    }
  });
}

/**
 * Gives each distinct arrangement of `xs`. Equal elements are interchangeable.
 * The first step reads all of `xs`.
 *
 * @example
 * ```ts
 * import { permutations } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * const words = Array.from(permutations("abb"), (letters) => letters.join(""));
 * assertEquals(words, ["abb", "bab", "bba"]);
 * ```
 */
export function permutations<T>(
  xs: Iterable<T>,
): IteratorObject<T[], undefined> {
  checkIterable("list permutations", "xs", xs);
  const source = new Reader(xs);
  return lazily([source], function* () {
    const items = ranked(source.rest());
    const rankAt = (place: number) => items[place]!.rank;
    const swap = (i: number, j: number) => {
      [items[i], items[j]] = [items[j]!, items[i]!];
    };
    const end = items.length - 1;
    while (true) {
      yield items.map((item) => item.value);
      // The next in the lexicographic order of ranks.
      let i = end - 1;
      while (i >= 0 && rankAt(i) >= rankAt(i + 1)) i--;
      if (i < 0) return;
      let j = end;
      while (rankAt(j) <= rankAt(i)) j--;
      swap(i, j);
      for (i++, j = end; i < j; i++, j--) swap(i, j);
    }
  });
}
