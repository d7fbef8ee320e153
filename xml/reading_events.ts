import { iterateInput } from "../io/input_iterator.ts";
import type { Input } from "../io/types.ts";
import { LayoutFilter } from "./_layout_filter.ts";
import { checkNotMarkup, TokenStream } from "./_stream.ts";
import type { Token } from "./_tokenizer.ts";
import type { XmlEvent } from "./events.ts";
import { settingsOf, type XmlOptions } from "./options.ts";

/**
 * The start tags, end tags, doctype and leaves of a document, in order and in
 * constant memory. At a fault it gives every event before it, then the error.
 *
 * The input is opened on first use. It is closed at its end, at a failure or an
 * interrupt, on leaving a `for await` loop and on disposal.
 *
 * @example
 * ```ts
 * import { readingEvents } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * const kinds = [];
 * for await (const event of readingEvents(new Blob(["<a>hi</a>"]))) {
 *   kinds.push(event.kind);
 * }
 * assertEquals(kinds, ["start", "text", "end"]);
 * ```
 */
export function readingEvents(
  input: Input,
  options: XmlOptions = {},
): AsyncGenerator<XmlEvent, undefined, undefined> & AsyncDisposable {
  return iterateInput<XmlEvent, XmlEvent>(input, (opened) => {
    checkNotMarkup(input);
    const settings = settingsOf("read XML", options);
    const stream = new TokenStream(opened, settings, "event");
    const { tokenizer } = stream;
    const filter = settings.preserveWhitespace
      ? undefined
      : new LayoutFilter(tokenizer);
    const batches = stream.batches<XmlEvent>({
      accept(token, results) {
        const event = eventOf(token);
        if (filter) filter.accept(event, results);
        else results.push(event);
      },
      flush: (results) => filter?.flush(results),
    });
    return { batches, take: (event) => event };
  });
}

function eventOf(token: Token): XmlEvent {
  if (token.kind === "end") {
    const { name, prefix, localName, namespace } = token.elem;
    return { kind: "end", name, prefix, localName, namespace };
  }
  if (token.kind !== "element") return token;
  const { name, prefix, localName, namespace, attributes, scope } = token;
  return {
    kind: "start",
    name,
    prefix,
    localName,
    namespace,
    attributes,
    scope,
  };
}
