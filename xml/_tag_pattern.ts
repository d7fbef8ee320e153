import { readValueUntil } from "./_attribute_value.ts";
import { detached } from "./_characters.ts";
import type { Entities } from "./_entities.ts";
import { isAt, type Name } from "./_name_table.ts";
import type { Scanner } from "./_scanner.ts";
import { type Attributes, type Items, newAttributes } from "./attributes.ts";
import type { Scope } from "./scope.ts";

const MARKUP_AND_VALUE = /([^"']*(["'])).*?\2/gsy;

/**
 * How one start tag, the sample, wrote its attributes. Tags of one name mostly
 * differ only in their values, and then comparing the rest with the sample does
 * the work of reading and checking it. Equal values are shared with the sample.
 */
export class TagPattern {
  readonly names: readonly Name[];
  /** The scope that gave the prefixes their meaning, if there are any. */
  readonly #scope: Scope | undefined;
  /** What comes before each value, such as ` id="`, and the code of its quote. */
  readonly #leads: { markup: string; quote: number }[];
  readonly #items: Items;
  readonly #attributes: Attributes;

  /** `source` is the well-formed text of the tag, after the element's name. */
  constructor(source: string, names: Name[], items: Items, scope: Scope) {
    this.names = names;
    this.#scope = names.some((name) => name.prefix) ? scope : undefined;
    this.#leads = Array.from(
      detached(source).matchAll(MARKUP_AND_VALUE),
      ([, markup, quote]) => ({ markup: markup!, quote: quote!.charCodeAt(0) }),
    );
    this.#items = items;
    this.#attributes = newAttributes(items);
  }

  holdsIn(scope: Scope): boolean {
    return this.#scope === undefined || this.#scope === scope;
  }

  /** Reads attributes for as long as they are written as the sample's are. */
  read(s: Scanner, entities: Entities): Items {
    const leads = this.#leads;
    const sample = this.#items;
    let items: Items[number][] | undefined;
    for (let i = 0; i < leads.length; i++) {
      const { markup, quote } = leads[i]!;
      if (!isAt(s.text, s.pos, markup)) {
        return (items ?? sample).slice(0, 2 * i);
      }
      s.pos += markup.length;
      const value = readValueUntil(quote, s, entities);
      if (value === sample[2 * i + 1]) continue;
      (items ??= sample.slice())[2 * i + 1] = value;
    }
    return items ?? sample;
  }

  /** For what `read` gave. */
  attributesOf(items: Items): Attributes {
    return items === this.#items ? this.#attributes : newAttributes(items);
  }
}
