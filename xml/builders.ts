import { badArgument, checkOnlyOptions } from "../_core/check.ts";
import { isNothing, newAttribute, resolveName, textOf } from "./_arguments.ts";
import { Attributes, withoutRepeats } from "./attributes.ts";
import { builtElem, type Content, type Elem, toNodes } from "./elem.ts";
import type { EName, QName } from "./names.ts";
import { pairsOf, Scope, type ScopeInit } from "./scope.ts";

const ACTION = "create element";

/** An attribute's value. `undefined`, `null` and `false` leave it out. */
export type AttributeValue =
  | string
  | number
  | bigint
  | undefined
  | null
  | false;

/** Options of {@linkcode elem}. */
export interface ElemOptions {
  /** A record, pairs, or the attributes of another element. */
  attributes?:
    | Attributes
    | Readonly<Record<string, AttributeValue>>
    | Iterable<readonly [name: string | QName | EName, value: AttributeValue]>;
  /** Must bind each prefix in the names of the element and its attributes. */
  scope?: ScopeInit;
  /** Its content. A string is text. */
  children?: Content;
}

/**
 * An element. Unless `scope` mentions `""`, it takes its parent's default
 * namespace when it becomes a child.
 *
 * @example
 * ```ts
 * import { elem } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * const link = elem("a", { attributes: { href: "/" }, children: ["R&D"] });
 * assertEquals(String(link), '<a href="/">R&amp;D</a>');
 * ```
 */
export function elem(
  name: string | QName | EName,
  options: ElemOptions = {},
): Elem {
  checkElemOptions(options, ["attributes", "scope", "children"]);
  const scope = Scope.from(options.scope ?? Scope.empty);
  return builtElem(
    resolveName(ACTION, name, scope, "element"),
    toAttributes(options.attributes ?? Attributes.empty, scope),
    scope,
    toNodes(ACTION, options.children),
  );
}

/**
 * An element that holds only `text`.
 *
 * @example
 * ```ts
 * import { textElem } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(String(textElem("price", 4.5)), "<price>4.5</price>");
 * ```
 */
export function textElem(
  name: string | QName | EName,
  text: string | number | bigint,
  options: Omit<ElemOptions, "children"> = {},
): Elem {
  checkElemOptions(options, ["attributes", "scope"]);
  return elem(name, { ...options, children: textOf(ACTION, "text", text) });
}

/**
 * An element that holds nothing.
 *
 * @example
 * ```ts
 * import { emptyElem } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(String(emptyElem("br")), "<br/>");
 * ```
 */
export function emptyElem(
  name: string | QName | EName,
  options: Omit<ElemOptions, "children"> = {},
): Elem {
  checkElemOptions(options, ["attributes", "scope"]);
  return elem(name, options);
}

function checkElemOptions(options: unknown, names: string[]): void {
  if (Array.isArray(options)) {
    const rule = "be an object (write { children })";
    throw badArgument(ACTION, "options", rule, options);
  }
  checkOnlyOptions(ACTION, options, names);
}

function toAttributes(given: unknown, scope: Scope): Attributes {
  if (given instanceof Attributes) {
    for (const { name, prefix, namespace } of given) {
      if (prefix === undefined || scope.get(prefix) === namespace) continue;
      const rule = `bind "${prefix}" to ${namespace}, for the attribute`;
      throw badArgument(ACTION, "scope", rule, name);
    }
    return given;
  }
  return withoutRepeats(
    pairsOf(ACTION, "attributes", given).flatMap(([name, value]) => {
      const named = resolveName(ACTION, name, scope, "attribute");
      return isNothing(value) ? [] : [newAttribute(ACTION, named, value)];
    }),
  );
}
