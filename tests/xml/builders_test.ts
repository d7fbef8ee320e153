import { assertEquals } from "@std/assert";
import {
  cdata,
  comment,
  elem,
  emptyElem,
  EName,
  entityRef,
  processingInstruction,
  QName,
  text,
  textElem,
  xmlDocument,
} from "@tinyts/utils/xml";
import { illegal, rootOf } from "./_support.ts";

Deno.test("elem takes records, pairs, and any iterable of content", () => {
  const built = elem(QName.parse("p:a"), {
    scope: { p: "u" },
    attributes: { x: 0, "p:y": "", no: undefined, "xml:lang": "en" },
    children: [0, "", false, new Set([textElem("b", 2n), [emptyElem("c")]])],
  });
  assertEquals(
    String(xmlDocument(built)),
    '<p:a xmlns:p="u" x="0" p:y="" xml:lang="en">0<b>2</b><c/></p:a>',
  );
  const scope = { "": "u", p: "u" };
  const attributes = [["x", 1], [EName.parse("{u}y"), 2], ["x", 3]];
  assertEquals(
    String(elem("{u}a", { scope, attributes })),
    '<a xmlns="u" xmlns:p="u" x="3" p:y="2"/>',
  );
  const copy = elem("z", { scope, attributes: built.attributes });
  assertEquals(copy.attributes, built.attributes);
  illegal(() => elem("z", { attributes: built.attributes }), 'bind "p" to u');
});

Deno.test("what XML cannot hold is refused at once", () => {
  for (
    const [build, part] of [
      [() => elem("a b"), "be an XML name"],
      [() => elem("p:a"), "a prefix that is in the scope"],
      [() => elem("{u}a"), "has a prefix in the scope"],
      [() => elem("a", ["child"]), "write { children }"],
      [() => elem("a", { href: "/" }), "href"],
      [() => elem("a", { attributes: { xmlns: "u" } }), "not declare"],
      [() => elem("a", { attributes: { b: true } }), "a string or a number"],
      [() => elem("a", { attributes: { b: "\x1b" } }), "U+001B"],
      [() => elem("a", { children: {} }), "be a node"],
      [() => elem("a", { children: new Uint8Array(1) }), "be a node"],
      [() => textElem("a", null), "a string or a number"],
      [() => emptyElem("a", { children: "b" }), "children"],
      [() => text("a\ud800"), "U+D800 (at index 1)"],
      [() => cdata("\uffff"), "U+FFFF"],
      [() => comment("a--b"), '"--"'],
      [() => comment("a-"), 'not end in "-"'],
      [() => processingInstruction("XML"), 'other than "xml"'],
      [() => processingInstruction("a", "?>"), '"?>"'],
      [() => entityRef("a b"), "be a name"],
      [() => entityRef("amp"), "predefined"],
      [() => xmlDocument("<a/>"), "be an element"],
    ]
  ) illegal(build, part);
});

Deno.test("a built element takes its parent's default namespace", () => {
  const scope = { p: "v" };
  const svg = rootOf('<svg xmlns="u"/>').plusChild([
    elem("g", { children: elem("p:x", { scope, children: elem("path") }) }),
    elem("out", { scope: { "": "" }, children: elem("inner") }),
    rootOf("<parsed/>").plusAttribute("a", 1),
  ]);
  assertEquals(
    svg.findAll("*").map((e) => e.namespace),
    ["u", "v", "u", undefined, undefined, undefined],
  );
  assertEquals(
    String(svg),
    '<svg xmlns="u"><g><p:x xmlns:p="v"><path/></p:x></g>' +
      '<out xmlns=""><inner/></out><parsed xmlns="" a="1"/></svg>',
  );
  const other = elem("r", { scope: { "": "w" }, children: svg.child("g") });
  assertEquals(other.child("g").namespace, "u");
});
