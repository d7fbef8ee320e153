// deno-fmt-ignore-file
import { assertEquals, assertThrows } from "@std/assert";
import { comment, text, xml, XmlError } from "@tinyts/utils/xml";
import { illegal } from "./_support.ts";

Deno.test("a value is never markup", () => {
  for (const value of ['"/><b c="', "'<!--&amp;]]>", "\ue000", "a\r\n\tb"]) {
    const a = xml`<a x=${value} y="${value}" z='(${value})'>${value}</a>`;
    assertEquals(
      [...a.attributes.toMap().values()],
      [value, value, `(${value})`],
    );
    assertEquals(a.children, [text(value)]);
  }
});

Deno.test("a value can be nodes, numbers, arrays or nothing", () => {
  const items = [xml`<b/>`, [0, null], comment("c")];
  assertEquals(
    String(xml`<a n=${0} e=${""} u=${undefined} f="${false}"
      l="${[1, text("2")]} ${null}">${items}${false}=${1}<![CDATA[<]]></a>`),
    '<a n="0" e="" l="12 "><b/>0<!--c-->=1<![CDATA[<]]></a>',
  );
  illegal(() => xml`<a b=${xml`<c/>`}/>`, "the value of b");
  illegal(() => xml`<a>${{}}</a>`, "be a node");
  illegal(() => xml`<a>${"\0"}</a>`, "U+0000");
  illegal(() => xml("<a/>"), "be a template");
});

Deno.test("a template can be filled again, and can hold any character", () => {
  const fill = (value) => xml`<a>\ue000&#xE001;&#57346;${value}</a>`.text;
  assertEquals([1, 2].map(fill), ["\ue000\ue001\ue0021", "\ue000\ue001\ue0022"]);
});

Deno.test("a namespace can be a value, and reaches an inner template", () => {
  const root = xml`<a xmlns=${"u"} xmlns:p="${"v"}"><p:b/>${xml`<c/>`}</a>`;
  assertEquals(root.childElems().map((e) => e.namespace), ["v", "u"]);
  assertEquals(String(root), '<a xmlns="u" xmlns:p="v"><p:b/><c/></a>');
});

Deno.test("a template must be one element, with values only in their places", () => {
  for (
    const [fill, part] of [
      [() => xml`<${"a"}/>`, "found a value"],
      [() => xml`<a ${'b="1"'}/>`, "found a value"],
      [() => xml`<a><!--${1}--></a>`, "cannot go in a comment"],
      [() => xml`<a><![CDATA[${1}]]></a>`, "cannot go in a comment"],
      [() => xml`<!--c--><a/>`, "nothing around it"],
      [() => xml`<a/><b/>`, "a second root"],
      [() => xml`<p:a/>`, "is not declared"],
      [() => xml`<a>`, "the template:1:4"],
    ]
  ) assertThrows(fill, XmlError, part);
});
