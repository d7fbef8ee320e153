import { badArgument, checkFunction } from "../_core/check.ts";
import { showUnread } from "./_characters.ts";
import { isName } from "./names.ts";
import {
  expandedName,
  type Named,
  type NameQuery,
  toPredicate,
} from "./query.ts";

/** An attribute. One with no prefix is in no namespace. */
export interface Attribute extends Named {
  /** With its references replaced and its white space normalized. */
  readonly value: string;
}

/** An attribute as it is kept. Its value may hold `UNREAD`. */
export type Entry = readonly [name: Named, value: string];

/** Names that differ, each followed by its value. */
export type Items = readonly (Named | string)[];

/** Takes the items as they are. */
export let newAttributes: (items: Items) => Attributes;

export let entriesOf: (attributes: Attributes) => Entry[];

/**
 * The attributes of an element, in order. Immutable. Namespace declarations are
 * not among them, but in the element's `scope`.
 *
 * @example
 * ```ts
 * import { xml } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * const { attributes } = xml`<img src="a.png" alt=""/>`;
 * assertEquals(attributes.get("src"), "a.png");
 * assertEquals([...attributes.remove("src")].map((a) => a.name), ["alt"]);
 * ```
 */
export class Attributes implements Iterable<Attribute> {
  /** No attributes. */
  static readonly empty: Attributes = new Attributes([]);

  // Each name, which a document's tags share, and then its value: an object for
  // each attribute makes a tree a quarter larger, and slower to build. Not
  // `#items`, which deep equality would not see.
  declare private readonly items: Items;

  private constructor(items: Items) {
    this.items = items;
  }

  /** How many there are. */
  get size(): number {
    return this.items.length / 2;
  }

  /** The value of the first that matches. */
  get(name: NameQuery<Attribute>): string | undefined {
    // The usual call, without the cost of telling what kind of query it is.
    const { items } = this;
    for (let i = 0; i < items.length; i += 2) {
      if ((items[i] as Named).name !== name) continue;
      return showUnread(items[i + 1] as string);
    }
    if (typeof name === "string" && isName(name)) return undefined;
    return [...this].find(toPredicate("get attribute", name))?.value;
  }

  /** Whether one matches. */
  has(name: NameQuery<Attribute>): boolean {
    return this.get(name) !== undefined;
  }

  /**
   * With those of `other` too. One with the namespace and local name of an
   * earlier one replaces it, in its place.
   */
  append(other: Attributes): Attributes {
    const action = "append attributes";
    if (!(other instanceof Attributes)) {
      throw badArgument(action, "other", "be Attributes", other);
    }
    const all = withoutRepeats([...entriesOf(this), ...entriesOf(other)]);
    const uris = new Map<string | undefined, string | undefined>();
    for (const { name, prefix, namespace } of all) {
      if ((uris.get(prefix) ?? namespace) !== namespace) {
        const rule = "not use a prefix of these for another namespace";
        throw badArgument(action, "other", rule, name);
      }
      uris.set(prefix, namespace);
    }
    return all;
  }

  /** Without those that match. */
  remove(name: NameQuery<Attribute>): Attributes {
    const matches = toPredicate("remove attribute", name);
    return this.filter((item) => !matches(item));
  }

  /** Those for which `f` is true. */
  filter(f: (attribute: Attribute) => unknown): Attributes {
    checkFunction("filter attributes", "f", f);
    const kept = entriesOf(this).filter((entry) => f(toAttribute(entry)));
    return kept.length === this.size ? this : newAttributes(kept.flat());
  }

  /** A new map from each name, as written, to its value. */
  toMap(): Map<string, string> {
    return new Map([...this].map(({ name, value }) => [name, value]));
  }

  /** Iterates in order. */
  [Symbol.iterator](): IterableIterator<Attribute> {
    return entriesOf(this).map(toAttribute).values();
  }

  /** Shows the names and values in `console.log`. */
  [Symbol.for("nodejs.util.inspect.custom")](
    _depth: number | null,
    options: object,
    inspect: (value: unknown, options: object) => string,
  ): string {
    return `Attributes ${inspect(Object.fromEntries(this.toMap()), options)}`;
  }

  static {
    Object.freeze(Object.freeze(this.empty.items) && this.empty);
    newAttributes = (items) =>
      items.length === 0 ? Attributes.empty : new Attributes(items);
    entriesOf = ({ items }) => {
      const entries: Entry[] = [];
      for (let i = 0; i < items.length; i += 2) {
        entries.push([items[i] as Named, items[i + 1] as string]);
      }
      return entries;
    };
  }
}

function toAttribute([named, value]: Entry): Attribute {
  const { name, prefix, localName, namespace } = named;
  return { name, prefix, localName, namespace, value: showUnread(value) };
}

/** Of several with one name, the last value stands in the place of the first. */
export function withoutRepeats(entries: readonly Entry[]): Attributes {
  const byName = new Map(entries.map((e) => [expandedName(e[0]), e]));
  return newAttributes([...byName.values()].flat());
}
