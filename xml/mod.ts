/**
 * XML 1.0 with namespaces: immutable nodes, a parser that streams, and a
 * printer. The root of the package does not load it.
 *
 * @example
 * ```ts
 * import { parseXml, xml } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * const { root } = parseXml("<list><item>Tea</item></list>");
 * const longer = root.plusChild(xml`<item>${"Milk & honey"}</item>`);
 * assertEquals(longer.childElems().map((e) => e.text), ["Tea", "Milk & honey"]);
 * ```
 *
 * @module
 */
export { type Attribute, Attributes } from "./attributes.ts";
export {
  type AttributeValue,
  elem,
  type ElemOptions,
  emptyElem,
  textElem,
} from "./builders.ts";
export type {
  AttlistDeclaration,
  AttributeDefinition,
  Declaration,
  Doctype,
  ElementDeclaration,
  EntityDeclaration,
  NotationDeclaration,
} from "./doctype.ts";
export { XmlDocument, xmlDocument } from "./document.ts";
export { type Content, Elem, type XmlNode } from "./elem.ts";
export type { EndEvent, StartEvent, XmlEvent } from "./events.ts";
export {
  cdata,
  comment,
  entityRef,
  processingInstruction,
  text,
  type XmlComment,
  type XmlEntityRef,
  type XmlLeaf,
  type XmlProcessingInstruction,
  type XmlText,
} from "./leaves.ts";
export { EName, isName, QName } from "./names.ts";
export type { ExternalEntities, XmlOptions } from "./options.ts";
export { parseXml } from "./parse_xml.ts";
export { printXml, type PrintXmlOptions, writeXml } from "./print_xml.ts";
export type { Named, NameQuery } from "./query.ts";
export { readXml } from "./read_xml.ts";
export { readingElements } from "./reading_elements.ts";
export { readingEvents } from "./reading_events.ts";
export { Scope, type ScopeInit } from "./scope.ts";
export { xml } from "./template.ts";
export { XmlError } from "./xml_error.ts";
