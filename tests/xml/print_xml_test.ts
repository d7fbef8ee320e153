import { assertEquals, assertRejects } from "@std/assert";
import { IllegalArgumentError } from "@tinyts/utils";
import {
  cdata,
  elem,
  parseXml,
  printXml,
  readXml,
  text,
  writeXml,
} from "@tinyts/utils/xml";
import { interruptWhen, scratch } from "../io/_support.ts";
import { illegal, rootOf } from "./_support.ts";

const pretty = (source, options = {}) =>
  printXml(rootOf(source), { pretty: true, ...options });

Deno.test("what would be misread is escaped", () => {
  assertEquals(
    String(elem("a", { attributes: { b: '<&"\t\n\r' }, children: "]]>&\r" })),
    '<a b="&lt;&amp;&quot;&#9;&#10;&#13;">]]&gt;&amp;&#13;</a>',
  );
  assertEquals(printXml(cdata("]]>")), "<![CDATA[]]]]><![CDATA[>]]>");
});

Deno.test("an element is printed with the declarations of its scope", () => {
  const root = rootOf(
    '<r xmlns="d" xmlns:p="u"><a type="p:x"><b xmlns:p="u"/></a></r>',
  );
  assertEquals(
    String(root.child("a")),
    '<a xmlns="d" xmlns:p="u" type="p:x"><b/></a>',
  );
});

Deno.test("a declaration says UTF-8, and the doctype is kept", () => {
  const rest = `<!DOCTYPE a PUBLIC "p" 's"' [<!ENTITY e "x">]>\n<a/>`;
  const document = parseXml(
    `<?xml version="1.0" encoding="UTF-16" standalone="yes"?>${rest}`,
  );
  assertEquals(
    printXml(document),
    `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n${rest}`,
  );
  assertEquals(printXml(document, { declaration: false }), rest);
  assertEquals(
    printXml(elem("a"), { declaration: true }),
    '<?xml version="1.0" encoding="UTF-8"?>\n<a/>',
  );
});

Deno.test("pretty indents elements, and leaves text as it is", () => {
  assertEquals(
    pretty("<a>  <b><c> </c><!--d--></b><p>x<i><u/></i></p></a>", {
      indent: 1,
    }),
    "<a>\n <b>\n  <c> </c>\n  <!--d-->\n </b>\n <p>x<i><u/></i></p>\n</a>",
  );
  const kept = '<a xml:space="preserve"><b> <c/></b></a>';
  assertEquals(pretty(kept), kept);
});

Deno.test("pretty breaks a start tag that is wider than width", () => {
  const source = '<r><a b="1" c="2"/></r>';
  assertEquals(pretty(source, { width: 18 }), '<r>\n  <a b="1" c="2"/>\n</r>');
  assertEquals(
    pretty(source, { width: 17 }),
    '<r>\n  <a\n    b="1"\n    c="2"/>\n</r>',
  );
});

Deno.test("printXml refuses bad arguments", () => {
  illegal(() => printXml("<a/>"), "be a document or a node");
  illegal(() => printXml(text(""), { indent: "\t" }), "indent");
  illegal(() => printXml(text(""), { format: true }), "format");
});

Deno.test("writeXml writes a file all or nothing", async () => {
  using dir = scratch({ "a.xml": "old" });
  const path = dir.path("a.xml");
  await assertRejects(() => writeXml(path, "<a/>"), IllegalArgumentError);
  // Shared children make this far too large ever to be written.
  let vast = elem("é");
  for (let i = 0; i < 50; i++) vast = elem("a", { children: [vast, vast] });
  await interruptWhen(() => dir.names().length > 1, () => writeXml(path, vast));
  assertEquals([dir.names(), dir.text("a.xml")], [["a.xml"], "old"]);

  const large = elem("a", { children: Array(20_000).fill(elem("é")) });
  await writeXml(path, large);
  assertEquals(dir.text("a.xml"), String(large));
  assertEquals((await readXml(path)).root.children.length, 20_000);
});
