import { inspect } from "node:util";
import {
  assert,
  assertEquals,
  assertNotEquals,
  assertStringIncludes,
} from "@std/assert";
import {
  cdata,
  comment,
  elem,
  parseXml,
  processingInstruction,
  text,
} from "@tinyts/utils/xml";
import { illegal, refused, rootOf } from "./_support.ts";

Deno.test("a document has its declaration, and what is around its root", () => {
  const document = parseXml(
    `<?xml version='1.0' encoding="utf-8" standalone = 'no' ?>
    <!--a--><?b  c d ?><r/> <?e?>\n`,
  );
  const { kind, version, encoding, standalone, doctype } = document;
  assertEquals(
    [kind, version, encoding, standalone, doctype],
    ["document", "1.0", "utf-8", false, undefined],
  );
  assertEquals(document.children, [
    comment("a"),
    processingInstruction("b", "c d "),
    elem("r"),
    processingInstruction("e"),
  ]);
  assertEquals(parseXml("<r/>").version, undefined);
  assertEquals(parseXml('<?xml version="1.7"?><r/>').version, "1.7");
  assertEquals(parseXml("<?xml-model a?><r/>").children[0].target, "xml-model");
});

Deno.test("references join the text around them, and CDATA stands alone", () => {
  assertEquals(
    rootOf("<r>a&lt;&#65;&#x1F600;&apos;]]&gt;<![CDATA[<&]]]]>></r >").children,
    [text("a<A😀']]>"), cdata("<&]]"), text(">")],
  );
});

Deno.test("line ends become LF, and in an attribute a space", () => {
  const root = rootOf(
    '<r a=" 1\r\n2\t3&#9;&#13;>\'">a\r\nb\rc&#13;\u0085\u2028</r>',
  );
  assertEquals(root.attr("a"), " 1 2 3\t\r>'");
  assertEquals(root.text, "a\nb\nc\r\u0085\u2028");
});

Deno.test("indentation of any kind and length is kept as it is", () => {
  for (const filler of [" ", "\t", " \t"]) {
    for (let length = 0; length < 70; length++) {
      const space = "\n" + filler.repeat(length);
      const source = `<r>${space}<a/>${space}x<!--${"-x".repeat(40)}--></r>`;
      assertEquals(String(rootOf(source)), source);
    }
  }
});

Deno.test("names are those of the fifth edition, however alike", () => {
  const names = ["a", "ab", "aé", "a", "a·", "a-.9", "_", "\u{10000}", "Ĳ"];
  const source = `<r>${names.map((n) => `<x/><${n} ${n}=""/>`).join("")}</r>`;
  assertEquals(String(rootOf(source)), source);
  for (const name of ["1a", "-a", "·a", "×", "\u037e", "\u{f0000}"]) {
    refused(`<${name}/>`, 'expected a name after "<"');
  }
});

Deno.test("no name has a meaning to JavaScript", () => {
  const root = rootOf(`<!DOCTYPE r [<!ENTITY __proto__ "e">]>
    <__proto__:constructor xmlns:__proto__="u" __proto__="&__proto__;"/>`);
  assertEquals([root.namespace, root.attr("__proto__")], ["u", "e"]);
  assertEquals(root.attr("toString"), undefined);
  assertEquals(root.scope.get("constructor"), undefined);
  refused("<r>&constructor;</r>", "is not declared", { entities: {} });
});

Deno.test("what is not well-formed is refused, with the rule", () => {
  const cases = {
    "": "no root element",
    "<!--c-->": "no root element",
    "<a>": "<a> of line 1 is not closed",
    "<a/><b/>": "<b> is a second root",
    "<a/>x": "only comments after the root",
    "<a/>&#32;": "only comments after the root",
    "<a/></a>": "</a> has no start tag",
    "<a></ab>": "</ab> does not close <a>",
    "<a></a b>": '">" to end </a>',
    "<a></ a>": 'a name after "</"',
    "<a/ >": '">" after "/"',
    "<a b/>": '"=" and a value for b',
    "<a b=c/>": 'in quotes, found "c"',
    '<a b="1"c="2"/>': 'a space or ">"',
    '<a b="1" b="2"/>': "b is given twice",
    '<a b="<"/>': 'cannot hold "<"',
    '<a b="': "the value of line 1 is not closed",
    "<a\u00a0/>": "found U+00A0",
    "<a>]]></a>": 'cannot hold "]]>"',
    "<a>&#0;</a>": "not allowed in XML",
    "<a>&#xD800;</a>": "not allowed in XML",
    "<a>&#xFFFE;</a>": "not allowed in XML",
    "<a>&#x110000;</a>": "not allowed in XML",
    "<a>&#X41;</a>": "must start a character reference",
    "<a>\x0c</a>": "U+000C is not allowed",
    "<a>😀\ud83d</a>": "U+D83D is not allowed",
    "<a/>\uffff": "U+FFFF is not allowed",
    "<a><!-- -- --></a>": 'cannot hold "--"',
    "<a><!-- ---></a>": 'cannot hold "--"',
    "<a/><!-- --": "the comment of line 1 is not closed",
    "<a><![CDATA[</a>": "the CDATA section of line 1 is not closed",
    "<a><![cdata[]]></a>": '"--" or "[CDATA["',
    "<![CDATA[]]><a/>": '"--" or "DOCTYPE"',
    "<a><?XmL?></a>": "is reserved",
    "<a><?b+?></a>": 'a space or "?>"',
    "<?xml?><a/>": 'version="1.0"',
    '<?xml version="2.0"?><a/>': "a value of version",
    "<?xml version=\"1.0'?><a/>": "the closing quote",
    '<?xml version="1.0"encoding="a"?><a/>': '"?>" to end',
    '<?xml version="1.0" standalone="No"?><a/>': "a value of standalone",
    "<a/><!DOCTYPE a>": "only before the root",
    "<!DOCTYPE a><!DOCTYPE a><a/>": "only one doctype",
  };
  for (const [source, part] of Object.entries(cases)) refused(source, part);
});

Deno.test("a common slip gets its remedy", () => {
  refused("<a>R & D</a>", "write &amp;");
  refused('<a href="?a=1&b=2"/>', '"&b" has no ";"; write &amp;');
  refused("<a>1 < 2</a>", "write &lt;");
  refused("<a>&nbsp;</a>", '&#160;, or give { entities: { nbsp: "\\u00a0" } }');
  refused('\n<?xml version="1.0"?><a/>', "remove what is before it");
  refused('Warning: <?xml version="1.0"?><a/>', "remove the text before");
  refused("<dc:a/>", 'add xmlns:dc="...", or give { namespaces: false }');
  refused("data/feed.xml", "use readXml");
});

Deno.test("an error has its line, and its column in code points", () => {
  const error = refused("<r>\r\n<a>\r😀é</b>", "");
  assertEquals([error.name, error.line, error.column], ["XmlError", 3, 3]);
  assertEquals(
    error.message,
    "the string:3:3: </b> does not close <a> of line 2",
  );
  assert(refused(`<a></${"b".repeat(9999)}>`, "b...").message.length < 200);
});

Deno.test("a prefix is bound by the nearest declaration, until its end", () => {
  const root = rootOf(`<r xmlns="d" xmlns:p="1">
    <p:a p:x="" x=""/><p:a p:x="" xmlns:p="2"><x xmlns=""/></p:a><p:a p:x=""/><x/>
  </r>`);
  assertEquals(
    root.findAll("*").map((e) =>
      [e, ...e.attributes].map((named) => named.namespace)
    ),
    [["1", "1", undefined], ["2", "2"], [undefined], ["1", "1"], ["d"]],
  );
  assertEquals(root.attributes.size, 0);
  assertEquals([...root.scope.toMap()], [["", "d"], ["p", "1"]]);
});

Deno.test("prefixes that come and go leave the others bound", () => {
  const items = Array.from({ length: 999 }, (_, i) => `<a xmlns:p${i}="v"/>`);
  const start = `<r xmlns:p="u">${items.join("")}`;
  assertEquals(rootOf(`${start}<p:b/></r>`).child("p:b").namespace, "u");
  refused(`${start}<p998:b/></r>`, "is not declared");
});

Deno.test("the rules of namespaces hold, unless they are turned off", () => {
  const XML = "http://www.w3.org/XML/1998/namespace";
  const cases = {
    '<a p:b=""/>': "p:b is not declared",
    '<a><b xmlns:p="u"/><p:c/></a>': "p:c is not declared",
    '<a:b:c xmlns:a="u"/>': "one colon",
    '<a:1 xmlns:a="u"/>': "one colon",
    "<:a/>": "one colon",
    '<a xmlns:="u"/>': "one colon",
    "<xmlns:a/>": "only for declaring",
    '<a xmlns:p=""/>': "not be empty",
    '<a xmlns:xml="u"/>': `must be ${XML}`,
    [`<a xmlns="${XML}"/>`]: "the reserved one",
    '<a xmlns:p="http://www.w3.org/2000/xmlns/"/>': "the reserved one",
    '<a xmlns:xmlns="u"/>': "that prefix is reserved",
    '<a xmlns:p="u" xmlns:q="u" p:x="" q:x=""/>': "under two prefixes",
    "<a><?p:q?></a>": "no colon",
  };
  for (const [source, part] of Object.entries(cases)) {
    refused(source, part);
    const root = rootOf(source, { namespaces: false });
    assertEquals([root.localName, root.namespace], [root.name, undefined]);
    assertEquals(String(root), source);
  }
  assertEquals(rootOf(`<xml:a xmlns:xml="${XML}"/>`).namespace, XML);
});

Deno.test("entities are plain text, and the document's own come first", () => {
  const entities = { a: "<&a;>", b: "theirs" };
  const root = rootOf(
    '<!DOCTYPE r [<!ENTITY b "ours">]><r v="&a;">&a; &b;</r>',
    { entities },
  );
  assertEquals([root.attr("v"), root.text], ["<&a;>", "<&a;> ours"]);
});

Deno.test("preserveWhitespace: false drops only what is layout", () => {
  const tidy = (s) => String(rootOf(s, { preserveWhitespace: false }));
  assertEquals(tidy("<a>\n <b> </b> <!--c--> </a>"), "<a><b> </b><!--c--></a>");
  assertEquals(
    tidy('<a xml:space="preserve"> <b xml:space="default"> <c/> </b></a>'),
    '<a xml:space="preserve"> <b xml:space="default"><c/></b></a>',
  );
  for (
    const source of [
      "<p><b/> <i/> end</p>",
      "<p> <b/><![CDATA[ ]]></p>",
      "<p>\u00a0<b/> </p>",
      '<a xml:space="preserve"> <b> <c/> </b></a>',
    ]
  ) assertEquals(tidy(source), source);
});

Deno.test("deep equality and console.log see all of a node", () => {
  const source = '<a xmlns="u" b="1"><c>text</c></a>';
  assertEquals(parseXml(source), parseXml(source));
  assertEquals(rootOf('<a b="1"/>'), elem("a", { attributes: { b: 1 } }));
  for (const part of ["u", "b", "1", "text"]) {
    assertNotEquals(rootOf(source), rootOf(source.replace(part, "z")));
  }
  assertNotEquals(rootOf('<a xmlns:p="u"/>'), rootOf('<a xmlns:p="v"/>'));
  const shown = inspect(rootOf(source)).replaceAll("'", '"');
  assertStringIncludes(shown, 'Attributes { b: "1" }');
  assertStringIncludes(shown, 'Scope { "": "u" }');
});

Deno.test("parseXml refuses bad arguments", () => {
  illegal(() => parseXml(new Blob(["<a/>"])), "readXml takes other inputs");
  const load = () => {};
  for (
    const [options, part] of [
      [{ trim: true }, "trim"],
      [{ namespaces: 0 }, "namespaces"],
      [{ preserveWhitespace: "no" }, "preserveWhitespace"],
      [{ encoding: "klingon" }, "encoding"],
      [{ maxDepth: 0 }, "maxDepth"],
      [{ maxBytes: NaN }, "maxBytes"],
      [{ entities: "nbsp" }, "a record or pairs"],
      [{ entities: { "&a;": "" } }, "a key of entities"],
      [{ entities: { a: "\0" } }, "U+0000"],
      [{ external: true }, "{ base, load }"],
      [{ external: { base: "file:///" } }, "external.load"],
      [{ external: { base: "a.xml", load } }, "an absolute URL"],
    ]
  ) illegal(() => parseXml("<a/>", options), part);
});

Deno.test("a start tag that looks like its parent's end tag is a start tag", () => {
  const source = "<r><a>1<ba>2</ba></a></r>";
  assertEquals(String(rootOf(source)), source);
});
