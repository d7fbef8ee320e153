/**
 * A `parse` option that keeps every line, blank ones too.
 *
 * @example
 * ```ts
 * import { noParsing, readAll } from "@tinyts/utils/io";
 * import { assertEquals } from "@std/assert";
 *
 * const lines = await readAll(new Blob(["a\n\nb\n"]), { parse: noParsing });
 * assertEquals(lines, ["a", "", "b"]);
 * ```
 */
export function noParsing(line: string): string {
  return line;
}
