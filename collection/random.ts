import { badArgument, checkIterable } from "../_core/check.ts";
import { None, type Option, Some } from "../lang/option.ts";
import { FastRandom } from "../util/fast_random.ts";
import { noElement } from "./_check.ts";
import { isIndexed } from "./_indexed.ts";
import { lazily } from "./_lazy.ts";
import { Reader } from "./_reader.ts";

function check(action: string, xs: unknown, random: FastRandom): void {
  checkIterable(action, "xs", xs);
  if (typeof random?.nextInt !== "function") {
    throw badArgument(action, "random", "be a FastRandom", random);
  }
}

/**
 * A new array of the elements in random order, each order as likely as another.
 *
 * @example
 * ```ts
 * import { shuffle } from "@tinyts/utils/collection";
 * import { FastRandom } from "@tinyts/utils/util";
 * import { assertEquals } from "@std/assert";
 *
 * const deck = shuffle([1, 2, 3, 4], new FastRandom(7));
 * assertEquals(deck.toSorted(), [1, 2, 3, 4]);
 * ```
 */
export function shuffle<T>(
  xs: Iterable<T>,
  random: FastRandom = FastRandom.shared,
): T[] {
  check("shuffle", xs, random);
  const values = Array.from(xs);
  for (let i = values.length - 1; i > 0; i--) {
    const j = random.nextInt(i + 1);
    const picked = values[j]!;
    values[j] = values[i]!;
    values[i] = picked;
  }
  return values;
}

/**
 * Picks elements at random for ever, or gives nothing if `xs` is empty. The
 * first step reads all of `xs`.
 *
 * @example
 * ```ts
 * import { randomly } from "@tinyts/utils/collection";
 * import { assertMatch } from "@std/assert";
 *
 * const [a, b, c] = randomly("HT");
 * assertMatch(`${a}${b}${c}`, /^[HT]{3}$/);
 * ```
 */
export function randomly<T>(
  xs: Iterable<T>,
  random: FastRandom = FastRandom.shared,
): IteratorObject<T, undefined> {
  check("pick elements", xs, random);
  const source = new Reader(xs);
  return lazily([source], function* () {
    const values = source.rest();
    while (values.length > 0) yield values[random.nextInt(values.length)]!;
  });
}

/**
 * An element picked at random, or `None`. Constant time on an array.
 *
 * @example
 * ```ts
 * import { pickOneOption } from "@tinyts/utils/collection";
 * import { assert } from "@std/assert";
 *
 * assert(pickOneOption(["only"]).contains("only"));
 * assert(pickOneOption([]).isEmpty);
 * ```
 */
export function pickOneOption<T>(
  xs: Iterable<T>,
  random: FastRandom = FastRandom.shared,
): Option<T> {
  check("pick an element", xs, random);
  const values = isIndexed(xs) ? xs : Array.from(xs);
  if (values.length === 0) return None;
  return Some(values[random.nextInt(values.length)]!);
}

/**
 * An element picked at random, or `NoSuchElementError`. Constant time on an
 * array.
 *
 * @example
 * ```ts
 * import { pickOne } from "@tinyts/utils/collection";
 * import { assertMatch } from "@std/assert";
 *
 * assertMatch(pickOne(["heads", "tails"]), /^(heads|tails)$/);
 * ```
 */
export function pickOne<T>(
  xs: Iterable<T>,
  random: FastRandom = FastRandom.shared,
): T {
  const picked = pickOneOption(xs, random);
  if (picked.isDefined) return picked.value;
  throw noElement("pick an element", "collection");
}
