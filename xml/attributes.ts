import { badArgument, checkFunction } from "../_core/check.ts";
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

/** Takes `items`, whose names differ, as they are. */
export let newAttributes: (items: readonly Attribute[]) => Attributes;

/**
 * For an attribute that refers to an entity that was not read: its value as it
 * is printed under a doctype. In `value`, `&name;` cannot be told from text.
 */
export const printedValues: WeakMap<Attribute, string> = new WeakMap();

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

  // Not `#items`, which deep equality would not see.
  declare private readonly items: readonly Attribute[];

  private constructor(items: readonly Attribute[]) {
    this.items = items;
  }

  /** How many there are. */
  get size(): number {
    return this.items.length;
  }

  /** The value of the first that matches. */
  get(name: NameQuery<Attribute>): string | undefined {
    // The usual call, without the cost of telling what kind of query it is.
    for (const item of this.items) if (item.name === name) return item.value;
    return this.items.find(toPredicate("get attribute", name))?.value;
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
    const all = withoutRepeats([...this, ...other]);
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
    const kept = this.items.filter((item) => f(item));
    return kept.length === this.size ? this : newAttributes(kept);
  }

  /** A new map from each name, as written, to its value. */
  toMap(): Map<string, string> {
    return new Map(this.items.map(({ name, value }) => [name, value]));
  }

  /** Iterates in order. */
  [Symbol.iterator](): IterableIterator<Attribute> {
    return this.items.values();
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
  }
}

/** Of several with one name, the last value stands in the place of the first. */
export function withoutRepeats(items: readonly Attribute[]): Attributes {
  const byName = new Map(items.map((item) => [expandedName(item), item]));
  return newAttributes([...byName.values()]);
}
