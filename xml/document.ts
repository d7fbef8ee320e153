import { badArgument } from "../_core/check.ts";
import { print } from "./_printer.ts";
import type { Doctype } from "./doctype.ts";
import { Elem } from "./elem.ts";
import type { XmlComment, XmlProcessingInstruction } from "./leaves.ts";

/** What a document says of itself before its root. */
export type Prolog = Partial<
  Pick<XmlDocument, "version" | "encoding" | "standalone" | "doctype">
>;

/** `children` must hold exactly one element. */
export let newDocument: (
  children: XmlDocument["children"],
  prolog: Prolog,
) => XmlDocument;

/**
 * A whole document. Immutable. Parse one, or build one with
 * {@linkcode xmlDocument}.
 *
 * @example
 * ```ts
 * import { parseXml } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * const before = parseXml("<!-- note --><a/>");
 * const after = before.withRoot(before.root.plusAttribute("n", 1));
 * assertEquals(String(after), '<!-- note -->\n<a n="1"/>');
 * ```
 */
export class XmlDocument {
  /** What kind of node it is. */
  readonly kind: "document" = "document";
  /** The outermost element. */
  readonly root: Elem;
  /** The root, with the comments and processing instructions around it. */
  readonly children: readonly (Elem | XmlComment | XmlProcessingInstruction)[];
  /** The version in the XML declaration, if there is one. */
  readonly version: string | undefined;
  /** The encoding that the declaration names, as written. */
  readonly encoding: string | undefined;
  /** Whether the declaration says `standalone="yes"`, if it says either. */
  readonly standalone: boolean | undefined;
  /** The document type declaration, if there is one. */
  readonly doctype: Doctype | undefined;

  private constructor(children: XmlDocument["children"], prolog: Prolog) {
    this.root = children.find((node) => node instanceof Elem)!;
    this.children = Object.freeze(children);
    this.version = prolog.version;
    this.encoding = prolog.encoding;
    this.standalone = prolog.standalone;
    this.doctype = prolog.doctype;
    Object.freeze(this);
  }

  /** With another root, and all the rest as it is. */
  withRoot(root: Elem): XmlDocument {
    checkRoot("replace root", root);
    const children = this.children.map((n) => n === this.root ? root : n);
    return new XmlDocument(children, this);
  }

  /** As {@linkcode printXml} prints it. */
  toString(): string {
    return print(this);
  }

  static {
    newDocument = (children, prolog) => new XmlDocument(children, prolog);
  }
}

/**
 * A document that holds only `root`.
 *
 * @example
 * ```ts
 * import { elem, xmlDocument } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(xmlDocument(elem("feed")).root.name, "feed");
 * ```
 */
export function xmlDocument(root: Elem): XmlDocument {
  checkRoot("create document", root);
  return newDocument([root], {});
}

function checkRoot(action: string, root: unknown): void {
  if (root instanceof Elem) return;
  throw badArgument(action, "root", "be an element", root);
}
