import type { Attributes } from "./attributes.ts";
import type { Doctype } from "./doctype.ts";
import type { XmlLeaf } from "./leaves.ts";
import type { Named } from "./query.ts";
import type { Scope } from "./scope.ts";

/** What {@linkcode readingEvents} gives. Tell them apart by `kind`. */
export type XmlEvent = StartEvent | EndEvent | Doctype | XmlLeaf;

/** A start tag, or the start of `<empty/>`. */
export interface StartEvent extends Named {
  /** What kind of event it is. */
  readonly kind: "start";
  /** The element's attributes, without the namespace declarations. */
  readonly attributes: Attributes;
  /** The namespaces that the element and its ancestors declare. */
  readonly scope: Scope;
}

/** An end tag, or the end of `<empty/>`. */
export interface EndEvent extends Named {
  /** What kind of event it is. */
  readonly kind: "end";
}
