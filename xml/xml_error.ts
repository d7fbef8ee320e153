/**
 * A document is not well-formed, or is past a limit. The message names the
 * input, the place, the rule and what was found.
 *
 * @example
 * ```ts
 * import { parseXml, XmlError } from "@tinyts/utils/xml";
 * import { assertEquals, assertThrows } from "@std/assert";
 *
 * const error = assertThrows(() => parseXml("<a>\n  </b>"), XmlError);
 * assertEquals(error.message, "the string:2:3: </b> does not close <a> of line 1");
 * assertEquals([error.line, error.column], [2, 3]);
 * ```
 */
export class XmlError extends Error {
  /** The name of the class. */
  override name = "XmlError";
  /** The line, from 1. For a fault in an entity, that of the reference to it. */
  readonly line: number;
  /** The place in that line, from 1, in Unicode code points. */
  readonly column: number;

  /** `message` is taken as it is. */
  constructor(message: string, place: { line: number; column: number }) {
    super(message);
    this.line = place.line;
    this.column = place.column;
  }
}
