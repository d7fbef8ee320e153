// The nodes that have no children. Their constructors check nothing: the parser
// has done that, or the function that builds one.
import { badArgument, checkString } from "../_core/check.ts";
import {
  checkText,
  escapeText,
  isBlank,
  isLocalName,
  PREDEFINED,
} from "./_characters.ts";

/** Character data. Build it with {@linkcode text} or {@linkcode cdata}. */
export interface XmlText {
  /** What kind of node it is. */
  readonly kind: "text";
  /** The characters, with references replaced. */
  readonly text: string;
  /** Whether it is written as a CDATA section. */
  readonly isCData: boolean;
}

/** A comment. Build it with {@linkcode comment}. */
export interface XmlComment {
  /** What kind of node it is. */
  readonly kind: "comment";
  /** What is between `<!--` and `-->`. */
  readonly text: string;
}

/** `<?target data?>`. Build it with {@linkcode processingInstruction}. */
export interface XmlProcessingInstruction {
  /** What kind of node it is. */
  readonly kind: "processingInstruction";
  /** The application that it is for. */
  readonly target: string;
  /** What follows the target and its white space. */
  readonly data: string;
}

/** A reference to an entity that was not read. See {@linkcode entityRef}. */
export interface XmlEntityRef {
  /** What kind of node it is. */
  readonly kind: "entityRef";
  /** What is between `&` and `;`. */
  readonly name: string;
}

/** A node that has no children. */
export type XmlLeaf =
  | XmlText
  | XmlComment
  | XmlProcessingInstruction
  | XmlEntityRef;

export class Text implements XmlText {
  declare readonly kind: "text";
  declare readonly text: string;
  declare readonly isCData: boolean;

  constructor(text: string, form?: "cdata") {
    this.kind = "text";
    this.text = text;
    this.isCData = form === "cdata";
  }

  toString(): string {
    if (!this.isCData) return escapeText(this.text);
    // A section cannot hold its own end, and a parser would make CR into LF.
    const inside = this.text.replaceAll("]]>", "]]]]><![CDATA[>")
      .replaceAll("\r", "]]>&#13;<![CDATA[");
    return `<![CDATA[${inside}]]>`;
  }
}

export class Comment implements XmlComment {
  readonly kind = "comment";

  constructor(readonly text: string) {
    Object.freeze(this);
  }

  toString(): string {
    return `<!--${this.text}-->`;
  }
}

export class ProcessingInstruction implements XmlProcessingInstruction {
  readonly kind = "processingInstruction";

  constructor(readonly target: string, readonly data: string) {
    Object.freeze(this);
  }

  toString(): string {
    return `<?${this.target}${this.data && " "}${this.data}?>`;
  }
}

export class EntityRef implements XmlEntityRef {
  readonly kind = "entityRef";

  constructor(readonly name: string) {
    Object.freeze(this);
  }

  toString(): string {
    return `&${this.name};`;
  }
}

export function isLeaf(value: unknown): value is XmlLeaf {
  return value instanceof Text || value instanceof Comment ||
    value instanceof ProcessingInstruction || value instanceof EntityRef;
}

/** Whether it is text that may be only there for the layout. */
export function isLayout(node: { readonly kind: string }): boolean {
  return node instanceof Text && !node.isCData && isBlank(node.text);
}

/** Whether it is text, or stands for text, that is not only for the layout. */
export function isProse(node: { readonly kind: string }): boolean {
  return node.kind === "entityRef" || (node.kind === "text" && !isLayout(node));
}

/**
 * A text node. Refuses a character that XML cannot hold.
 *
 * @example
 * ```ts
 * import { text } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(String(text("1 < 2")), "1 &lt; 2");
 * ```
 */
export function text(text: string): XmlText {
  checkText("create text", "text", text);
  return Object.freeze(new Text(text));
}

/**
 * A text node that is printed as a CDATA section, or as several if it must be.
 *
 * @example
 * ```ts
 * import { cdata } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(String(cdata("1 < 2")), "<![CDATA[1 < 2]]>");
 * ```
 */
export function cdata(text: string): XmlText {
  checkText("create CDATA", "text", text);
  return Object.freeze(new Text(text, "cdata"));
}

/**
 * A comment. Nothing in one can be escaped, so `--`, a final `-` and a carriage
 * return are refused.
 *
 * @example
 * ```ts
 * import { comment } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(String(comment(" generated ")), "<!-- generated -->");
 * ```
 */
export function comment(text: string): XmlComment {
  checkText("create comment", "text", text);
  if (/--|-$|\r/.test(text)) {
    const rule = 'hold no "--" or carriage return, and not end in "-"';
    throw badArgument("create comment", "text", rule, text);
  }
  return new Comment(text);
}

/**
 * A processing instruction. Nothing in one can be escaped, so `data` with `?>`,
 * a carriage return or leading white space is refused.
 *
 * @example
 * ```ts
 * import { processingInstruction } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * const style = processingInstruction("xml-stylesheet", 'href="a.css"');
 * assertEquals(String(style), '<?xml-stylesheet href="a.css"?>');
 * ```
 */
export function processingInstruction(
  target: string,
  data: string = "",
): XmlProcessingInstruction {
  const action = "create processing instruction";
  checkString(action, "target", target);
  if (!isLocalName(target) || target.toLowerCase() === "xml") {
    const rule = 'be a name with no colon, other than "xml"';
    throw badArgument(action, "target", rule, target);
  }
  checkText(action, "data", data);
  if (/\?>|\r|^[ \t\n]/.test(data)) {
    const rule = 'hold no "?>" or carriage return, and not start with a space';
    throw badArgument(action, "data", rule, data);
  }
  return new ProcessingInstruction(target, data);
}

/**
 * A node that is printed as `&name;`, for a reader that knows that entity.
 *
 * @example
 * ```ts
 * import { elem, entityRef } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * const cell = elem("td", { children: [entityRef("nbsp")] });
 * assertEquals(String(cell), "<td>&nbsp;</td>");
 * ```
 */
export function entityRef(name: string): XmlEntityRef {
  const action = "create entity reference";
  checkString(action, "name", name);
  if (!isLocalName(name)) {
    throw badArgument(action, "name", "be a name with no colon", name);
  }
  if (PREDEFINED.has(name)) {
    const rule = "not be a predefined one (text is escaped when it is printed)";
    throw badArgument(action, "name", rule, name);
  }
  return new EntityRef(name);
}
