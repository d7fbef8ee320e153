import { badArgument, checkString } from "../_core/check.ts";

/**
 * The word that goes with `count`: `singular` for 1 and -1, and otherwise
 * `pluralForm`, which by default follows the regular rules of English.
 *
 * @example
 * ```ts
 * import { plural } from "@tinyts/utils/text";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(plural(1, "city"), "city");
 * assertEquals(plural(2, "city"), "cities");
 * assertEquals(plural(0, "mouse", "mice"), "mice");
 * ```
 */
export function plural(
  count: number | bigint,
  singular: string,
  pluralForm?: string,
): string {
  const action = "choose plural";
  if (typeof count !== "number" && typeof count !== "bigint") {
    throw badArgument(action, "count", "be a number or a bigint", count);
  }
  checkString(action, "singular", singular);
  if (pluralForm !== undefined) checkString(action, "pluralForm", pluralForm);
  return Math.abs(Number(count)) === 1
    ? singular
    : pluralForm ?? guess(singular);
}

function guess(word: string): string {
  if (word === "") return word;
  const changesY = /(?:[b-df-hj-np-tv-z]|qu)y$/i.test(word);
  const ending = changesY ? "ies" : /(?:[sxz]|[cs]h)$/i.test(word) ? "es" : "s";
  const endsInCapitals = /(?<!\p{L})\p{Lu}+$/u.test(word);
  return (changesY ? word.slice(0, -1) : word) +
    (endsInCapitals ? ending.toUpperCase() : ending);
}
