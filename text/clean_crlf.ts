import { checkString } from "../_core/check.ts";

/**
 * Turns each CRLF into LF. A lone CR stays.
 *
 * @example
 * ```ts
 * import { cleanCRLF } from "@tinyts/utils/text";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(cleanCRLF("a\r\nb\rc"), "a\nb\rc");
 * ```
 */
export function cleanCRLF(text: string): string {
  checkString("clean line ends", "text", text);
  return text.replaceAll("\r\n", "\n");
}
