import { badArgument, checkString } from "../_core/check.ts";
import {
  checkText,
  endOfName,
  isLocalName,
  isQualifiedName,
  startsName,
} from "./_characters.ts";

/**
 * Whether `text` is a name by the rules of XML 1.0, which allow any colons.
 *
 * @example
 * ```ts
 * import { isName } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(["dc:title", "été", "2nd"].map(isName), [true, true, false]);
 * ```
 */
export function isName(text: string): boolean {
  checkString("test name", "text", text);
  return startsName(text, 0) && endOfName(text, 0) === text.length;
}

/**
 * A qualified name: a name as it is written, with or without a prefix.
 *
 * @example
 * ```ts
 * import { QName } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * const { prefix, localName } = QName.parse("dc:title");
 * assertEquals([prefix, localName], ["dc", "title"]);
 * ```
 */
export class QName {
  /** What comes before the colon, if there is one. */
  readonly prefix: string | undefined;
  /** The name without its prefix. */
  readonly localName: string;

  private constructor(text: string) {
    if (typeof text !== "string" || !isQualifiedName(text)) {
      const rule = 'be a name such as "title" or "dc:title"';
      throw badArgument("parse QName", "text", rule, text);
    }
    const colon = text.indexOf(":");
    this.prefix = colon < 0 ? undefined : text.slice(0, colon);
    this.localName = text.slice(colon + 1);
    Object.freeze(this);
  }

  /** From `"title"` or `"dc:title"`. */
  static parse(text: string): QName {
    return new QName(text);
  }

  /** Whether `other` is a `QName` with the same parts. */
  equals(other: unknown): boolean {
    return other instanceof QName && other.prefix === this.prefix &&
      other.localName === this.localName;
  }

  /** The name as it is written. */
  toString(): string {
    return this.prefix ? `${this.prefix}:${this.localName}` : this.localName;
  }
}

/**
 * An expanded name: a local name with its namespace, whatever the prefix.
 *
 * @example
 * ```ts
 * import { EName } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * const { namespace, localName } = EName.parse("{urn:dc}title");
 * assertEquals([namespace, localName], ["urn:dc", "title"]);
 * ```
 */
export class EName {
  /** The namespace's URI, if there is one. */
  readonly namespace: string | undefined;
  /** The name within the namespace. */
  readonly localName: string;

  private constructor(text: string) {
    checkText("parse EName", "text", text);
    const brace = text.startsWith("{") ? text.lastIndexOf("}") : -1;
    this.namespace = brace > 1 ? text.slice(1, brace) : undefined;
    this.localName = text.slice(brace + 1);
    if (!isLocalName(this.localName)) {
      const rule = 'be a name such as "title" or "{uri}title"';
      throw badArgument("parse EName", "text", rule, text);
    }
    Object.freeze(this);
  }

  /** From `"{uri}title"`; `"{}title"` and `"title"` have no namespace. */
  static parse(text: string): EName {
    return new EName(text);
  }

  /** Whether `other` is an `EName` with the same parts. */
  equals(other: unknown): boolean {
    return other instanceof EName && other.namespace === this.namespace &&
      other.localName === this.localName;
  }

  /** `"{uri}title"`, or `"title"` if it has no namespace. */
  toString(): string {
    const { namespace, localName } = this;
    return namespace ? `{${namespace}}${localName}` : localName;
  }
}
