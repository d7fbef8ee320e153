import { checkBound, checkString } from "../_core/check.ts";
import { skipGraphemes } from "./_graphemes.ts";

/**
 * Cuts `text` to at most `maxLength` graphemes, the last three being `...` if
 * anything was cut. It never splits an emoji or takes an accent off its letter.
 *
 * @example
 * ```ts
 * import { short } from "@tinyts/utils/text";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(short("ABCDEFGHIJKLMNOPQRSTUVWXYZ", 10), "ABCDEFG...");
 * ```
 */
export function short(text: string, maxLength = 32): string {
  checkString("shorten", "text", text);
  checkBound("shorten", "maxLength", maxLength, 3);
  if (text.length <= maxLength) return text;
  const cut = skipGraphemes(text, maxLength - 3).end;
  const fits = skipGraphemes(text, 3, cut).end === text.length;
  return fits ? text : `${text.slice(0, cut)}...`;
}
