// The parser reads a tag by comparing it with an earlier one of its name.
import * as fc from "fast-check";
import { assert, assertEquals, assertInstanceOf } from "@std/assert";
import { parseXml, XmlError } from "@tinyts/utils/xml";
import { refused, rootOf } from "./_support.ts";

const TIMES = 40;

const tags = fc.tuple(
  fc.array(
    fc.tuple(
      fc.constantFrom(" ", " ", " ", "\n  ", ""),
      fc.constantFrom("x", "y", "xx", "p:x", "q:x", "xmlns:q", "xmlns"),
      fc.constantFrom('="_"', '="_"', "='_'", ' = "_"'),
      fc.constantFrom("", "u", "v", "a\tb", "&e;", "&#60;", "<", "'", "/>"),
    ).map(([space, name, form, value]) =>
      space + name + form.replace("_", value)
    ),
    { maxLength: 3 },
  ),
  fc.constantFrom("/>", "/>", " />", "></p:a>", "/ >"),
);

/** The last element in the root of `content`, or the problem with it. */
function outcome(content, uri) {
  const head = `<!DOCTYPE r [<!ENTITY e '"&#9;'>]><r xmlns:p="u" xmlns:q="v">`;
  const last = uri
    ? `<s xmlns:p="${uri}">${content.at(-1)}</s>`
    : content.at(-1);
  try {
    return rootOf(`${head}${content.slice(0, -1).join("")}${last}</r>`)
      .children.at(-1);
  } catch (error) {
    assertInstanceOf(error, XmlError);
    return error.message.replace(/^[^:]*:\d+:\d+|of line \d+/g, "");
  }
}

Deno.test("a tag means the same after many that are like it", () => {
  const kinds = new Set();
  const property = fc.property(
    tags,
    tags,
    fc.nat(3),
    fc.constantFrom("", "", "v", "w"),
    ([usual, usualEnd], [other, end], shared, uri) => {
      const sample = `<p:a${usual.join("")}${usualEnd}`;
      fc.pre(typeof outcome([sample], "") === "object");
      const start = `<p:a${usual.slice(0, shared).join("")}`;
      for (const tag of [start + end, start + other.join("") + end]) {
        const alone = outcome([tag], uri);
        kinds.add(typeof alone);
        assertEquals(outcome([...Array(TIMES).fill(sample), tag], uri), alone);
      }
    },
  );
  fc.assert(property, { seed: 2026, numRuns: 1000 });
  assertEquals(kinds.size, 2);
});

Deno.test("tags that are alike keep their own values", () => {
  const values = Array.from({ length: 200 }, (_, i) => [i % 3, "same", i]);
  const content = values.map(([x, y, z]) => `<a x="${x}" y='${y}' z="${z}"/>`);
  assertEquals(
    rootOf(`<r>${content.join("")}</r>`).children
      .map((a) => [...a.attributes.toMap().values()].join()),
    values.map(String),
  );
});

Deno.test("every tag gets its defaults, and declares its namespaces", () => {
  const { root } = parseXml(
    `<!DOCTYPE r [<!ATTLIST a x NMTOKEN #IMPLIED y CDATA "2">]>
    <r>${'<a x=" 1 "/><b xmlns="u"/>'.repeat(TIMES)}</r>`,
  );
  assert(root.childElems("a").every((a) => String(a) === '<a x="1" y="2"/>'));
  assertEquals(root.childElems("{u}b").length, TIMES);
});

Deno.test("an entity in a tag that differs later is counted once", () => {
  const source = (count) =>
    `<!DOCTYPE r [<!ENTITY e "${"x".repeat(2 ** 14)}">]><r>` +
    '<a x="" y=""/>'.repeat(TIMES) + '<a x="&e;" z=""/>'.repeat(count) + "</r>";
  assertEquals(rootOf(source(512)).children.length, TIMES + 512);
  refused(source(513), "expand to more than");
});
