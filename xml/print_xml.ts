import {
  badArgument,
  checkBoolean,
  checkBound,
  checkInteger,
  checkOnlyOptions,
} from "../_core/check.ts";
import type { Output } from "../io/types.ts";
import { writeAll } from "../io/write_all.ts";
import { print, printPieces } from "./_printer.ts";
import { XmlDocument } from "./document.ts";
import { Elem, type XmlNode } from "./elem.ts";
import { isLeaf } from "./leaves.ts";

/** Options of {@linkcode printXml} and {@linkcode writeXml}. */
export interface PrintXmlOptions {
  /**
   * Whether to put each child on its own line, in an element that has a child
   * element and no text but white space, and is not under `xml:space="preserve"`.
   */
  pretty?: boolean;
  /** With `pretty`, a longer start tag gets a line for each attribute. 80. */
  width?: number;
  /** With `pretty`, the spaces for each level. 2 by default. */
  indent?: number;
  /**
   * Whether to start with `<?xml ...?>`, which always says UTF-8. By default,
   * only a document that had one does.
   */
  declaration?: boolean;
}

/**
 * Text that parses back to an equal node, with the namespace declarations that
 * it needs. A time limit stops it.
 *
 * @example
 * ```ts
 * import { printXml, xml } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * const text = printXml(xml`<a><b>1</b></a>`, { pretty: true });
 * assertEquals(text, "<a>\n  <b>1</b>\n</a>");
 * ```
 */
export function printXml(
  node: XmlDocument | XmlNode,
  options: PrintXmlOptions = {},
): string {
  checkArguments("print XML", node, options);
  return print(node, options);
}

/**
 * Writes what {@linkcode printXml} gives, as UTF-8, a piece at a time. A file is
 * written all or nothing: after a failure or an interrupt it is as it was.
 *
 * @example
 * ```ts
 * import { readXml, writeXml, xml } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * const path = await Deno.makeTempFile();
 * await writeXml(path, xml`<a>é</a>`, { declaration: true });
 * assertEquals((await readXml(path)).root.text, "é");
 * await Deno.remove(path);
 * ```
 */
export function writeXml(
  output: Output,
  node: XmlDocument | XmlNode,
  options: PrintXmlOptions = {},
): Promise<void> {
  // The checks are in here so that a refusal, too, closes the output.
  function* pieces(): Generator<string> {
    checkArguments("write XML", node, options);
    yield* printPieces(node, options);
  }
  return writeAll(output, pieces(), { sep: "" });
}

function checkArguments(
  action: string,
  node: unknown,
  options: PrintXmlOptions,
): void {
  if (!(node instanceof XmlDocument || node instanceof Elem || isLeaf(node))) {
    throw badArgument(action, "node", "be a document or a node", node);
  }
  const names = ["pretty", "width", "indent", "declaration"];
  checkOnlyOptions(action, options, names);
  const { pretty = false, width = 0, indent = 0, declaration = false } =
    options;
  checkBoolean(action, "pretty", pretty);
  checkBound(action, "width", width, 0);
  checkInteger(action, "indent", indent, 0);
  checkBoolean(action, "declaration", declaration);
}
