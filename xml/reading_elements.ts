import { iterateInput } from "../io/input_iterator.ts";
import type { Input } from "../io/types.ts";
import { checkNotMarkup, TokenStream } from "./_stream.ts";
import { TreeBuilder } from "./_tree_builder.ts";
import { Elem } from "./elem.ts";
import { settingsOf, type XmlOptions } from "./options.ts";
import { type NameQuery, toPredicate } from "./query.ts";

/**
 * Each outermost element that matches, whole and with its scope, in the memory
 * of one such element. A predicate sees an element at its start tag, without its
 * children. At a fault it gives every element before it, then the error.
 *
 * The input is opened on first use. It is closed at its end, at a failure or an
 * interrupt, on leaving a `for await` loop and on disposal.
 *
 * @example
 * ```ts
 * import { readingElements } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * const file = new Blob(["<log><n>1</n><n>2</n></log>"]);
 * let sum = 0;
 * for await (const n of readingElements(file, "n")) sum += Number(n.text);
 * assertEquals(sum, 3);
 * ```
 */
export function readingElements(
  input: Input,
  name: NameQuery<Elem>,
  options: XmlOptions = {},
): AsyncGenerator<Elem, undefined, undefined> & AsyncDisposable {
  return iterateInput<Elem, Elem>(input, (opened) => {
    checkNotMarkup(input);
    const matches = toPredicate("read XML", name);
    const settings = settingsOf("read XML", options);
    const stream = new TokenStream(opened, settings, "element");
    const builder = new TreeBuilder(stream.tokenizer);
    const batches = stream.batches<Elem>({
      building: undefined,
      accept(token, results) {
        if (this.building === undefined) {
          if (!(token instanceof Elem && matches(token))) return;
          this.building = token;
        }
        builder.accept(token);
        if (token.kind !== "end" || builder.building !== undefined) return;
        this.building = undefined;
        results.push(builder.take()[0] as Elem);
      },
    });
    return { batches, take: (elem) => elem };
  });
}
