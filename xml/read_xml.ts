import { ready } from "../_core/promise.ts";
import { withInput } from "../io/open_input.ts";
import type { Input } from "../io/types.ts";
import { checkNotMarkup, TokenStream } from "./_stream.ts";
import { TreeBuilder } from "./_tree_builder.ts";
import type { XmlDocument } from "./document.ts";
import { settingsOf, type XmlOptions } from "./options.ts";

/**
 * Reads a document from a path, a URL, a response, a blob, bytes or a stream.
 * Gzip is unpacked. What is not well-formed, or is past a limit, gives an
 * {@linkcode XmlError}.
 *
 * An interrupt gives `InterruptedError`. However it ends, the input is closed,
 * unless it is standard input.
 *
 * @example
 * ```ts
 * import { readXml } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * const { root } = await readXml(new Response("<ok>yes</ok>"));
 * assertEquals(root.text, "yes");
 * ```
 */
export function readXml(
  input: Input,
  options: XmlOptions = {},
): Promise<XmlDocument> {
  return withInput(input, async (opened) => {
    checkNotMarkup(input);
    const settings = settingsOf("read XML", options);
    const stream = new TokenStream(opened, settings, "document");
    const builder = new TreeBuilder(stream.tokenizer);
    for await (const _ of stream.batches(builder)) await ready(undefined);
    return builder.document();
  });
}
