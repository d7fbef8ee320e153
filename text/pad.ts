import { badArgument, checkInteger, checkString } from "../_core/check.ts";
import { skipGraphemes } from "./_graphemes.ts";

/**
 * Pads `text` on the left to at least `minLength` graphemes. `padding` is one
 * grapheme.
 *
 * @example
 * ```ts
 * import { pad } from "@tinyts/utils/text";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(pad("X", 5, "."), "....X");
 * assertEquals(pad("👍🏽", 3), "  👍🏽");
 * ```
 */
export function pad(text: string, minLength: number, padding = " "): string {
  checkString("pad", "text", text);
  checkInteger("pad", "minLength", minLength);
  checkString("pad", "padding", padding);
  // Doubled, so that a lone accent, whose copies would merge, is refused too.
  if (skipGraphemes(padding + padding, 3).count !== 2) {
    throw badArgument("pad", "padding", "be one character", padding);
  }
  const missing = minLength - skipGraphemes(text, minLength).count;
  return missing > 0 ? padding.repeat(missing) + text : text;
}
