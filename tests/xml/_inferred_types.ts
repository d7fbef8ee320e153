// What the compiler must infer. This file is checked, and never run.
import {
  type Attribute,
  type Attributes,
  type Doctype,
  type Elem,
  elem,
  parseXml,
  printXml,
  readingElements,
  readingEvents,
  readXml,
  writeXml,
  xml,
  type XmlDocument,
} from "@tinyts/utils/xml";

type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends
  (<X>() => X extends B ? 1 : 2) ? true : false;
declare function typeOf<A>(value: A): {
  is<B>(...mismatch: Same<A, B> extends true ? [] : [actual: A]): void;
};

const { root, doctype } = parseXml("<a/>");
typeOf(readXml("a.xml")).is<Promise<XmlDocument>>();
typeOf(writeXml("a.xml", root)).is<Promise<void>>();
typeOf(root.child("b")).is<Elem | undefined>();
typeOf(root.findAll((e) => typeOf(e).is<Elem>())).is<Elem[]>();
typeOf(root.attr((a) => typeOf(a).is<Attribute>())).is<string | undefined>();
typeOf([...root.attributes]).is<Attribute[]>();
typeOf(root.transform((e) => e.name === "b" ? e.children : e)).is<Elem>();
typeOf(xml`<a b=${1}>${[root, "c", null]}${root.find("d")}</a>`).is<Elem>();
elem("a", { attributes: [["b", 1]], children: root.children });

for (const node of root.children) {
  if (node.kind === "element") typeOf(node).is<Elem>();
  else if (node.kind === "text") typeOf(node.isCData).is<boolean>();
  else if (node.kind === "entityRef") typeOf(node.name).is<string>();
}

for (const declaration of doctype?.declarations ?? []) {
  if (declaration.kind !== "entity") continue;
  typeOf(declaration.value).is<string | undefined>();
}

await using elements = readingElements("a.xml", (e) => e.attr("id"));
for await (const element of elements) typeOf(element).is<Elem>();

for await (const event of readingEvents("a.xml")) {
  if (event.kind === "doctype") typeOf(event).is<Doctype>();
  if (event.kind !== "start") continue;
  typeOf(event.attributes).is<Attributes>();
  // @ts-expect-error: an event has no children.
  event.children;
}

// @ts-expect-error: a node is read-only.
root.name = "b";
// @ts-expect-error: so are its children.
root.children.push(root);
// @ts-expect-error: `f` must give something.
root.transform(() => {});
// @ts-expect-error: an object is not content.
xml`<a>${{}}</a>`;
// @ts-expect-error: a string is not a node.
printXml("<a/>");
// @ts-expect-error: `load` is synchronous.
parseXml("", { external: { base: "", load: () => Promise.resolve("") } });
