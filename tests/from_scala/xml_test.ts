import { IllegalArgumentError } from "@tinyts/utils";
import * as area from "@tinyts/utils/xml";
import { scratch } from "../io/_support.ts";
import { after, differs, fails, gives, section } from "./_page.ts";

const rootOf = (source) => area.parseXml(source).root;
const prints = (expected, changes) => after(String, expected, changes);
const finds = (ids, changes) =>
  after(
    (found) => [found].flat().map((e) => e.attr("id")).join(""),
    ids,
    changes,
  );

const variables = () => ({
  ...area,
  e: rootOf(
    '<b id="0" xmlns:p="u">x<p:b id="1">y<b id="2"/></p:b><c id="3"/></b>',
  ),
  document: area.parseXml("<!--c--><r/>"),
  source: "<a> <b> x </b> </a>",
  file: new Blob(["<a>x</a>"]),
  name: "n",
  s: "<",
  node: area.elem("c"),
  nodes: [area.elem("c"), "&"],
  scope: area.Scope.from({ p: "u" }),
  p: (e) => e.localName === "b",
  f: (e) => e.plusAttribute("n", 1),
  width: 9,
  indent: 1,
});

const small = { e: rootOf('<a n="0">x<b/></a>') };
const prefixed = { e: rootOf('<p:a xmlns:p="u"/>') };
const isEqual = (expected, first, second) =>
  gives(expected, { e: rootOf(first), other: rootOf(second) });

const SHARED = {
  "e.childElems()": finds("13"),
  "e.withChildren(nodes)": prints('<a n="0"><c/>&amp;</a>', small),
  "e.plusAttribute(name, s)": prints('<a n="&lt;">x<b/></a>', small),
};

section("scala.xml", variables, {
  ...SHARED,
  "parseXml(source).root": prints("<a> <b> x </b> </a>"),
  "(await readXml(file)).root": prints("<a>x</a>"),
  "await writeXml(file, e)": async (run, variables) => {
    using dir = scratch();
    const changes = { ...small, file: dir.path("a.xml") };
    const check = after(() => dir.text("a.xml"), String(small.e), changes);
    await check(run, variables);
  },
  "xml`<a href=${url}>${nodes}</a>`": prints('<a href="/"><c/>&amp;</a>', {
    url: "/",
  }),
  "text(s)": [
    prints("&lt;"),
    differs(fails(IllegalArgumentError, { s: "\0" })),
  ],
  "cdata(s)": prints("<![CDATA[<]]>"),
  "comment(s)": prints("<!--<-->"),
  "processingInstruction(name, s)": prints("<?n <?>"),
  "entityRef(name)": prints("&n;"),
  "e.localName": gives("a", prefixed),
  "e.prefix": [gives("p", prefixed), differs(gives(undefined))],
  "e.namespace": [gives("u", prefixed), differs(gives(undefined))],
  "e.children": prints("x,<b/>", small),
  "e.text": gives("xy"),
  'e.childElems("{*}b")': finds("1"),
  'e.findAll("{*}b")': differs(finds("12")),
  'e.attr("id") ?? ""': [gives("0"), gives("", small)],
  "e.attributes.toMap()": gives([["id", "0"]]),
  "e.scope.get(prefix)": gives("u", { prefix: "p" }),
  "e.transform(f)": differs(prints('<a n="1">x<b n="1"/></a>', small)),
  "e.equals(other)": [
    isEqual(false, "<a/>", "<b/>"),
    differs(isEqual(true, '<p:a xmlns:p="u"/>', '<a xmlns="u"/>')),
  ],
  "parseXml(source, { preserveWhitespace: false }).root": differs(
    prints("<a><b> x </b></a>"),
  ),
  "String(e)": gives('<a n="0">x<b/></a>', small),
  "printXml(e, { pretty: true, width, indent })": differs(
    gives("<a>\n <b>some long text</b>\n</a>", {
      e: rootOf("<a><b>some long text</b></a>"),
    }),
  ),
  "readingEvents(file)": after(async function* (events) {
    for await (const event of events) yield event.kind;
  }, ["start", "text", "end"]),
});

section("yaidom", variables, {
  ...SHARED,
  "await readXml(file)": after((document) => document.root.text, "x"),
  "document.root": prints("<r/>"),
  "xmlDocument(e)": after(({ root }) => root.name, "b"),
  "document.withRoot(e)": prints('<!--c-->\n<a n="0">x<b/></a>', small),
  'QName.parse("p:b")': after(Object.values, ["p", "b"]),
  'EName.parse("{u}b")': after(Object.values, ["u", "b"]),
  "QName.parse(e.name)": prints("p:a", prefixed),
  "e.scope.resolve(e.name)": prints("{u}a", prefixed),
  'Scope.from({ p: "u" })': after((scope) => scope.toMap(), [["p", "u"]]),
  'scope.append({ q: "v" })': after((s) => s.toMap().values(), ["u", "v"]),
  "scope.resolve(name)": [
    prints("{u}a", { name: "p:a" }),
    gives(undefined, { name: "q:a" }),
  ],
  "e.childElems(p)": finds("1"),
  "e.child(p)": finds("1"),
  'e.findAll("*")': finds("123"),
  "e.findAll(p)": finds("12"),
  "e.find(p)": finds("1"),
  '[e, ...e.findAll("*")].filter(p)': finds("012"),
  "e.findTopmost(p)": finds("1"),
  'e.attr("{}id")': [gives("0"), gives(undefined, small)],
  "e.text": differs(gives("xy")),
  "elem(name, { attributes, scope, children })": differs(
    prints('<n xmlns="d" a="1"><c/></n>', {
      attributes: { a: 1 },
      scope: { "": "d" },
      children: [area.elem("c")],
    }),
  ),
  "textElem(name, s)": prints("<n>&lt;</n>"),
  "emptyElem(name)": prints("<n/>"),
  "e.plusChild(node)": prints('<a n="0">x<b/><c/></a>', small),
  "e.minusAttribute(name)": prints("<a>x<b/></a>", small),
  "e.transform(f)": prints('<a n="1">x<b n="1"/></a>', small),
  "e.equals(other)": [
    isEqual(true, '<p:a xmlns:p="u"/>', '<a xmlns="u"/>'),
    differs(isEqual(false, "<a><!--c--></a>", "<a/>")),
    differs(isEqual(true, "<a>x<![CDATA[y]]></a>", "<a>xy</a>")),
  ],
  "printXml(e, { pretty: true, indent })": gives("<a>\n <b/>\n</a>", {
    e: rootOf("<a><b/></a>"),
  }),
});
