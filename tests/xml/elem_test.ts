import {
  assert,
  assertEquals,
  assertFalse,
  assertStrictEquals,
} from "@std/assert";
import {
  Attributes,
  EName,
  isName,
  parseXml,
  QName,
  Scope,
  text,
} from "@tinyts/utils/xml";
import { illegal, rootOf } from "./_support.ts";

const ids = (elems) => elems.map((e) => e.attr("id")).join("");

Deno.test("each search goes as deep as its name says", () => {
  const root = rootOf(
    '<a id="0">x<b><a id="1">y<a id="2"/></a></b><!--c--><a id="3">z</a></a>',
  );
  assertEquals(root.child("a").attr("id"), "3");
  assertEquals(root.find("a").attr("id"), "1");
  assertEquals(ids(root.childElems("a")), "3");
  assertEquals(ids(root.findAll("a")), "123");
  assertEquals(ids(root.findTopmost("a")), "13");
  assertEquals(root.childElems().map((e) => e.name), ["b", "a"]);
  assertEquals([root.child("c"), root.find("c")], [undefined, undefined]);
  assertEquals(root.text, "xyz");
});

Deno.test("a query is a name as written, an expanded name or a predicate", () => {
  const root = rootOf(`<r xmlns="d" xmlns:p="u" xmlns:q="u">
    <t id="1"/><p:t id="2"/><q:t id="3"/><t id="4" xmlns=""/><p:s id="5"/>
  </r>`);
  for (
    const [query, found] of [
      ["t", "14"],
      ["p:t", "2"],
      [QName.parse("q:t"), "3"],
      ["{u}t", "23"],
      [EName.parse("{d}t"), "1"],
      [EName.parse("t"), "4"],
      ["{}t", "4"],
      ["{*}t", "1234"],
      ["{u}*", "235"],
      ["*", "12345"],
      [(e) => e.attr("id") > 3, "45"],
    ]
  ) assertEquals(ids(root.findAll(query)), found, String(query));
  for (const query of ["a/b", "", "{u}", "@id", 1, undefined]) {
    illegal(() => root.find(query), "be one name");
    illegal(() => root.attr(query), "be one name");
  }
});

Deno.test("equals looks past prefixes, order and CDATA, and nothing else", () => {
  const source = '<a xmlns="u" x="1" y="2">text<b/><!--c--></a>';
  const root = rootOf(source);
  assert(root.equals(rootOf(
    '<p:a xmlns:p="u" y="2" x="1">te<![CDATA[xt]]><p:b/><!--c--></p:a>',
  )));
  for (
    const [from, to] of [
      ["u", "v"],
      ["1", "3"],
      [' y="2"', ""],
      ["y=", "z="],
      ["text", "text "],
      ["<b/>", "<d/>"],
      ["<b/>", ""],
      ["<!--c-->", "<!--d-->"],
    ]
  ) assertFalse(root.equals(rootOf(source.replace(from, to))), to);
  assertFalse(root.equals(source));
});

Deno.test("a change gives a new element, and leaves the old", () => {
  const source = '<a xmlns:p="u" x="1" y="2"><b/></a>';
  const root = rootOf(source);
  const changed = root.plusAttribute("x", 0).plusAttribute("{u}z", "<")
    .minusAttribute("y").plusChild(["t", 1, null]);
  assertEquals(
    String(changed),
    '<a xmlns:p="u" x="0" p:z="&lt;"><b/>t1</a>',
  );
  assertStrictEquals(changed.children[0], root.children[0]);
  assertEquals(root.withChildren("new").children, [text("new")]);
  assertStrictEquals(root.minusAttribute("none"), root);
  assertEquals(String(root), source);
  illegal(() => root.plusAttribute("q:z", ""), "a prefix that is in the scope");
  illegal(() => root.plusAttribute("z", undefined), "a string or a number");
  illegal(() => root.plusChild(parseXml("<a/>")), "give the document's root");
});

Deno.test("an element does not follow the array that it was given", () => {
  const nodes = [text("a")];
  const root = rootOf("<r/>").withChildren(nodes);
  nodes.push(text("b"));
  assertEquals(root.text, "a");
});

Deno.test("transform goes from the leaves up, and shares the unchanged", () => {
  const root = rootOf("<r><keep><k/></keep><open>1<drop/><s/></open></r>");
  const seen = [];
  const result = root.transform((e) => {
    seen.push(e.name);
    return { drop: [], open: e.children, s: "2" }[e.name] ?? e;
  });
  assertEquals(String(result), "<r><keep><k/></keep>12</r>");
  assertEquals(seen, ["k", "keep", "drop", "s", "open", "r"]);
  assertStrictEquals(result.children[0], root.children[0]);
  assertStrictEquals(root.transform((e) => e), root);
  illegal(() => root.transform(() => {}), "[] removes the element");
  illegal(() => root.transform(() => []), "be one element");
});

Deno.test("withRoot keeps the rest of a document", () => {
  const before = '<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE a>\n<?p?>';
  const document = parseXml(`${before}<a/><!--c-->`);
  assertEquals(
    String(document.withRoot(rootOf("<b/>"))),
    `${before}\n<b/>\n<!--c-->`,
  );
  illegal(() => document.withRoot(text("b")), "be an element");
});

Deno.test("Attributes keep their order, and a later one replaces", () => {
  const of = (rest) => rootOf(`<r xmlns:p="u" ${rest}/>`).attributes;
  const attributes = of('b="" p:a="2"');
  assertEquals([...attributes][1], {
    name: "p:a",
    prefix: "p",
    localName: "a",
    namespace: "u",
    value: "2",
  });
  assertEquals(attributes.size, 2);
  assertEquals(
    ["b", "a", "{u}a", "{}b"].map((name) => attributes.has(name)),
    [true, false, true, true],
  );
  assertEquals(
    [...attributes.append(of('c="3" xmlns:q="u" q:a="4" b="5"')).toMap()],
    [["b", "5"], ["q:a", "4"], ["c", "3"]],
  );
  assertEquals(attributes.filter((a) => a.value), of('p:a="2"'));
  assertEquals(attributes.remove("*"), Attributes.empty);
  illegal(() => attributes.append({ b: "1" }), "be Attributes");
  const other = rootOf('<r xmlns:p="v" p:c=""/>').attributes;
  illegal(() => attributes.append(other), "for another namespace");
});

Deno.test("a Scope binds prefixes, and always xml", () => {
  const scope = Scope.from({ "": "d", p: "1", q: "2" }).append([["p", "3"]]);
  assertEquals([...scope.toMap()], [["", "d"], ["p", "3"], ["q", "2"]]);
  assertEquals(
    ["a", QName.parse("q:a"), "z:a"].map((name) => scope.resolve(name)),
    [EName.parse("{d}a"), EName.parse("{2}a"), undefined],
  );
  assertEquals(scope.append({ "": "" }).resolve("a"), EName.parse("a"));
  assertEquals(Scope.empty.get("xml"), "http://www.w3.org/XML/1998/namespace");
  illegal(() => Scope.from({ "a:b": "u" }), "a name with no colon");
  illegal(() => Scope.from({ p: "" }), "not be empty");
  illegal(() => Scope.from({ xml: "u" }), "http://www.w3.org/XML");
});

Deno.test("QName and EName parse, compare and print", () => {
  assertEquals({ ...QName.parse("p:a") }, { prefix: "p", localName: "a" });
  assertEquals({ ...EName.parse("{u}a") }, { namespace: "u", localName: "a" });
  for (const [type, full] of [[QName, "p:a"], [EName, "{u}a"]]) {
    assertEquals([full, "a"].map((s) => String(type.parse(s))), [full, "a"]);
    assert(type.parse(full).equals(type.parse(full)));
    assertFalse(type.parse(full).equals(type.parse("a")));
    assertFalse(type.parse(full).equals(full));
    for (const bad of ["", "a:b:c", "{u}", "a b"]) {
      illegal(() => type.parse(bad), "be a name such as");
    }
  }
  assertEquals(["a:b:c", "", "a b"].map(isName), [true, false, false]);
});
