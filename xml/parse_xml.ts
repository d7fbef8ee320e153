import { badArgument } from "../_core/check.ts";
import { utf8Length } from "./_characters.ts";
import { isBytes, wholeText } from "./_decoder.ts";
import { FIRST_PLACE } from "./_place.ts";
import type { Scanner } from "./_scanner.ts";
import { Tokenizer } from "./_tokenizer.ts";
import { TreeBuilder } from "./_tree_builder.ts";
import type { XmlDocument } from "./document.ts";
import { settingsOf, type XmlOptions } from "./options.ts";

/**
 * Parses a document from its text or its bytes. What is not well-formed, or is
 * past a limit, gives an {@linkcode XmlError}. Synchronous, but a time limit
 * stops it, with `InterruptedError`.
 *
 * @example
 * ```ts
 * import { parseXml } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * const { root } = parseXml("<menu><dish>Fish &amp; chips</dish></menu>");
 * assertEquals(root.child("dish")?.text, "Fish & chips");
 * ```
 */
export function parseXml(
  source: string | Uint8Array,
  options: XmlOptions = {},
): XmlDocument {
  const isText = typeof source === "string";
  if (!isText && !isBytes(source)) {
    const rule = "be a string or a Uint8Array (readXml takes other inputs)";
    throw badArgument("parse XML", "source", rule, source);
  }
  const settings = settingsOf("parse XML", options);
  const tokenizer = new Tokenizer(
    isText ? "the string" : "the bytes",
    settings,
  );
  const scanner: Scanner = tokenizer.scanner;
  const mayBeLonger = isText && 3 * source.length > settings.maxBytes;
  scanner.checkDocumentSize(mayBeLonger ? utf8Length(source) : source.length);
  if (isText && /^[^<\n]{1,300}\.\w+$/.test(source)) {
    const problem =
      "expected XML, found what may be a path; use readXml for it";
    scanner.failAt(FIRST_PLACE, problem);
  }
  try {
    const { text, fault } = wholeText(source, settings.encoding);
    tokenizer.addLast([text], fault);
    const builder = new TreeBuilder(tokenizer);
    for (let token; (token = tokenizer.next());) builder.accept(token);
    return builder.document();
  } catch (error) {
    scanner.rethrow(error);
  }
}
