import { assertEquals } from "@std/assert";
import { entityRef, parseXml, text } from "@tinyts/utils/xml";
import { bytes, utf16be } from "../io/_support.ts";
import { illegal, loading, refused, rootOf } from "./_support.ts";

const under = (subset, root = "<r/>") => `<!DOCTYPE r [${subset}]>${root}`;
const EXTERNAL = '<!DOCTYPE r SYSTEM "r.dtd">';
const STANDALONE = '<?xml version="1.0" standalone="yes"?>';

Deno.test("a doctype lists its declarations", () => {
  const { doctype } = parseXml(`<!DOCTYPE r PUBLIC " -//A\n B" 'r".dtd' [
    <!ELEMENT r ( a , (b|c)* , d? )+ > <!-- ]> --> <?p ]>?>
    <!ELEMENT a (#PCDATA | b)*><!ELEMENT b (#PCDATA)><!ELEMENT c EMPTY>
    <!ATTLIST a i ID #REQUIRED k (1 | y) "y" n NOTATION (g) #FIXED 'g'>
    <!ENTITY e "&#60;&f;]>"><!ENTITY % p SYSTEM "p">
    <!ENTITY u SYSTEM "u.gif" NDATA g><!NOTATION g PUBLIC "gif">
  ]><r/>`);
  assertEquals(
    [doctype.name, doctype.publicId, doctype.systemId],
    ["r", "-//A B", 'r".dtd'],
  );
  const entity = { kind: "entity", isParameter: false };
  assertEquals(JSON.parse(JSON.stringify(doctype.declarations)), [
    { kind: "element", name: "r", content: "(a,(b|c)*,d?)+" },
    { kind: "element", name: "a", content: "(#PCDATA|b)*" },
    { kind: "element", name: "b", content: "(#PCDATA)" },
    { kind: "element", name: "c", content: "EMPTY" },
    {
      kind: "attlist",
      name: "a",
      attributes: [
        { name: "i", type: "ID", mode: "#REQUIRED" },
        { name: "k", type: "(1|y)", defaultValue: "y" },
        { name: "n", type: "NOTATION (g)", mode: "#FIXED", defaultValue: "g" },
      ],
    },
    { ...entity, name: "e", value: "<&f;]>" },
    { ...entity, name: "p", isParameter: true, systemId: "p" },
    { ...entity, name: "u", systemId: "u.gif", notation: "g" },
    { kind: "notation", name: "g", publicId: "gif" },
  ]);
});

Deno.test("attributes get their defaults and normalization; the first binds", () => {
  const root = rootOf(under(
    `<!ATTLIST r a CDATA " 1 " a CDATA "2" t NMTOKENS #IMPLIED g CDATA "no">
     <!ATTLIST r t CDATA "3" xmlns:p NMTOKEN " u " p:x CDATA "">`,
    '<r t=" x \n y&#9;&#32;" g="given"/>',
  ));
  assertEquals(
    [...root.attributes.toMap()],
    [["t", "x y\t"], ["g", "given"], ["a", " 1 "], ["p:x", ""]],
  );
  assertEquals(root.attr("{u}x"), "");
});

Deno.test("an entity is markup in content, and text in a value", () => {
  const root = rootOf(under(
    `<!ENTITY b "<b>&q;</b>&#38;#60;"><!ENTITY q '"&#13;'><!ENTITY q "late">
     <!ENTITY none ""><!ENTITY unused "<">`,
    '<r a="&q;">1&none;2&b;3</r>',
  ));
  assertEquals(String(root), '<r a="&quot; ">12<b>"&#13;</b>&lt;3</r>');
});

Deno.test("a parameter entity can hold declarations", () => {
  const subset = `<!ENTITY % a "&#37;b;"><!ENTITY % b "<!ENTITY e 'x'>">%a;`;
  assertEquals(rootOf(under(subset, "<r>&e;</r>")).text, "x");
});

Deno.test("a malformed declaration is refused", () => {
  const cases = {
    "x": "a declaration in the DTD",
    "<!element r ANY>": "ELEMENT, ATTLIST",
    "<!ELEMENT r(a)>": "a space",
    "<!ELEMENT r any>": "EMPTY, ANY",
    "<!ELEMENT r ()>": "the name of an element",
    "<!ELEMENT r (a,b|c)>": '"," or ")"',
    "<!ELEMENT r (a) *>": '">" to end the declaration',
    "<!ELEMENT r (#PCDATA|a)>": '"*" after mixed content',
    "<!ELEMENT r (#PCDATA,a)*>": '"|" or ")"',
    "<!ATTLIST r a TEXT #IMPLIED>": "a type such as CDATA",
    "<!ATTLIST r a () #IMPLIED>": "one of the attribute's values",
    "<!ATTLIST r a CDATA #FIXED>": "a space",
    '<!ATTLIST r a CDATA "&e;"><!ENTITY e "">': "&e; is not declared",
    '<!ENTITY e "&">': 'a bare "&"',
    '<!ENTITY e "&a:b;">': "no colon",
    '<!ENTITY e "': "the entity's value of line 1 is not closed",
    '<!ENTITY e PUBLIC "p">': "the system identifier",
    '<!ENTITY e PUBLIC "{" "s">': "a public identifier can hold",
    '<!ENTITY % e SYSTEM "s" NDATA n>': '">" to end the declaration',
    "<!NOTATION n >": "SYSTEM or PUBLIC",
    '<!ENTITY % p "ANY"><!ELEMENT r %p;>': "only in an external DTD",
    '<!ENTITY % p ""><!ENTITY e "%p;">': "only in an external DTD",
    '<!ENTITY % p "<!ELEMENT r">%p; ANY>': "the end of the entity",
    '<!ENTITY % p "&#37;p;">%p;': "%p; refers to itself",
    "<![INCLUDE[]]>": "only for an external DTD",
  };
  for (const [subset, part] of Object.entries(cases)) {
    refused(under(subset), part);
  }
  refused("<!DOCTYPE r [", "the doctype of line 1 is not closed");
});

Deno.test("an entity must be whole, and fit its place", () => {
  for (
    const [rest, root, part] of [
      ['"<a>"', "<r>&e;</a></r>", "<a> of line 1 is not closed"],
      ['"</r>"', "<r>&e;", "starts outside the entity"],
      ['"&#38;"', "<r>&e;amp;</r>", 'a bare "&"'],
      ['"]]>"', "<r>&e;</r>", '"]]>"; write ]]&gt; (in &e;)'],
      ['"&e;"', "<r>&e;</r>", "&e; refers to itself"],
      ['"&#60;"', '<r a="&e;"/>', 'cannot hold "<"'],
      ['SYSTEM "s"', '<r a="&e;"/>', "is external"],
      ['SYSTEM "s" NDATA n', "<r>&e;</r>", "is not XML"],
    ]
  ) refused(under(`<!ENTITY e ${rest}>`, root), part);
});

Deno.test("an entity that was not read stays a reference", () => {
  const source = `${EXTERNAL}\n<r a="&e;&amp;e;">1&e;&f;</r>`;
  const document = parseXml(source);
  const { root } = document;
  assertEquals(root.children, [text("1"), entityRef("e"), entityRef("f")]);
  assertEquals([root.text, root.attr("a")], ["1&e;&f;", "&e;&e;"]);
  assertEquals([...root.attributes][0].value, "&e;&e;");
  assertEquals(String(document), source);
  const changed = root.plusAttribute("b", 1).minusAttribute("b");
  assertEquals(String(document.withRoot(changed)), source);
  assertEquals(String(root.withChildren([])), '<r a="&amp;e;&amp;e;"/>');
});

Deno.test("a default that refers to a later entity prints as it reads", () => {
  const document = parseXml(
    '<!DOCTYPE r SYSTEM "s" [<!ATTLIST r a CDATA "&e;"><!ENTITY e "x">]><r/>',
  );
  assertEquals(rootOf(String(document)).attr("a"), "&e;");
});

Deno.test("declarations after an unread part count only if standalone", () => {
  const source = under(
    '<!ENTITY % p SYSTEM "p">%p;<!ENTITY e "x"><!ATTLIST r a CDATA "1">',
    "<r>&e;</r>",
  );
  assertEquals(String(rootOf(source)), "<r>&e;</r>");
  assertEquals(String(rootOf(STANDALONE + source)), '<r a="1">x</r>');
});

Deno.test("a standalone document must declare its own entities", () => {
  const source = `${STANDALONE}${EXTERNAL}<r>&e;</r>`;
  refused(source, "&e; is not declared");
  refused(source, "declared outside", loading({ "r.dtd": '<!ENTITY e "">' }));
  refused(STANDALONE + under("%p;"), "%p; is not declared");
});

Deno.test("an external entity is found from its declaration, and loaded once", () => {
  const files = {
    "r.dtd": '<!ENTITY % m SYSTEM "sub/m.ent">%m;<!ENTITY own "theirs">',
    "sub/m.ent": '<?xml encoding="UTF-8"?><!ENTITY e SYSTEM "e.xml">',
    "sub/e.xml": utf16be("\ufeff<b>é\r\n</b>"),
  };
  const { base, load } = loading(files).external;
  const asked = [];
  const root = rootOf(
    `<!DOCTYPE r SYSTEM "r.dtd" [
      <!ENTITY own "ours"><!ENTITY gone SYSTEM "gone"><!ENTITY idle SYSTEM "idle">
    ]><r>&e;&e;&own;&gone;</r>`,
    { external: { base, load: (url) => (asked.push(url.href), load(url)) } },
  );
  assertEquals(String(root), "<r><b>é\n</b><b>é\n</b>ours&gone;</r>");
  assertEquals(
    asked,
    [...Object.keys(files), "gone"].map((path) => `file:///site/${path}`),
  );
});

Deno.test("an external DTD has conditional sections and references anywhere", () => {
  const dtd = `<!ENTITY % on "INCLUDE"><!ENTITY % type "CDATA">
    <!ENTITY % quote '"'><!ENTITY % end "'2'>">
    <![ %on; [ <![IGNORE[ <![ & ]]> <!ENTITY e "no"> ]]>
      <!ENTITY e "%quote;%type;">
    ]]>
    <!ATTLIST r a%type;"1" b CDATA %end;
    <!ATTLIST r c %unread; ">"> <![%unread;[ junk ]]>`;
  assertEquals(
    String(rootOf(`${EXTERNAL}<r>&e;</r>`, loading({ "r.dtd": dtd }))),
    '<r a="1" b="2">"CDATA</r>',
  );
});

Deno.test("a fault in an external part names its own place too", () => {
  const source = `${EXTERNAL}<r/>`;
  for (
    const [dtd, part] of [
      ["\n  x", "(in the DTD, at file:///site/r.dtd:2:3)"],
      ["<![INCLUDE[", '"]]>" to end'],
      ["<![IGNORE[<![]]>", '"]]>" to end'],
      ["<![MAYBE[]]>", "INCLUDE or IGNORE"],
      ['<?xml version="1.0"?>', "encoding="],
      ['<?xml version="1.1" encoding="UTF-8"?>', "the entity is XML 1.1"],
      [bytes("<!-- ", 0xe9, " -->"), "not valid UTF-8"],
    ]
  ) refused(source, part, loading({ "r.dtd": dtd }));
  refused('<!DOCTYPE r SYSTEM "//["><r/>', "is no URL", loading({}));
  const late = loading({ "r.dtd": Promise.resolve("") });
  illegal(() => parseXml(source, late), "not be async");
});

Deno.test("declared and built-in references mix in an inner element", () => {
  const root = rootOf(
    `<!DOCTYPE r [<!ENTITY e "<b>&lt;</b>"><!ENTITY f "f">]>
    <r><a>&amp;1&#50;&f;&gt;</a><a>&quot;&e;&apos;</a></r>`,
  );
  assertEquals(root.children.map(String), [
    "<a>&amp;12f&gt;</a>",
    `<a>"<b>&lt;</b>'</a>`,
  ]);
});

Deno.test("text goes on after an entity that is longer than the document", () => {
  const source = '<!DOCTYPE r [<!ENTITY e SYSTEM "e">]><r>&e;2<c/>3</r>';
  const { children } = rootOf(source, loading({ e: "<b>1</b>".repeat(50) }));
  assertEquals(children.slice(-4).join(), "<b>1</b>,2,<c/>,3");
});
