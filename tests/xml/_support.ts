import { assertStringIncludes, assertThrows } from "@std/assert";
import { IllegalArgumentError } from "@tinyts/utils";
import { parseXml, XmlError } from "@tinyts/utils/xml";

export const rootOf = (source, options = {}) => parseXml(source, options).root;

/** The `XmlError` for `source`, whose message must hold `part`. */
export function refused(source, part, options = {}) {
  const parse = () => parseXml(source, options);
  return assertThrows(parse, XmlError, part, `For ${source.slice(0, 200)}`);
}

export function illegal(code, part) {
  assertStringIncludes(assertThrows(code, IllegalArgumentError).message, part);
}

/** Options that load `files`, by their paths from the document's folder. */
export function loading(files) {
  const folder = "file:///site/";
  const load = (url) => files[url.href.slice(folder.length)];
  return { external: { base: `${folder}main.xml`, load } };
}

/** The events, each as a short string. */
export const outline = (events) =>
  events.map((event) => {
    if (event.kind === "start") return `<${event.name}>`;
    if (event.kind === "end") return `</${event.name}>`;
    return event.kind === "doctype" ? "doctype" : String(event);
  });
