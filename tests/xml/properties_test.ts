import * as fc from "fast-check";
import { assert, assertEquals, assertInstanceOf } from "@std/assert";
import {
  cdata,
  comment,
  elem,
  parseXml,
  printXml,
  processingInstruction,
  readingElements,
  readingEvents,
  readXml,
  XmlError,
} from "@tinyts/utils/xml";
import { bytes, collect, streamOf, utf16le } from "../io/_support.ts";
import { loading, rootOf } from "./_support.ts";

const holds = (numRuns, ...arbitrariesThenTest) =>
  fc.assert(
    fc.asyncProperty(...arbitrariesThenTest),
    { seed: 2026, numRuns },
  );

const joined = (...parts) =>
  fc.array(fc.constantFrom(...parts), { maxLength: 5 }).map((a) => a.join(""));
const words = joined(..."a<>&'\" \t\n\r]é😀\u0085", "]]>", "&amp;");
const uri = fc.constantFrom("u", "v", "a&b c");

const { tree } = fc.letrec((tie) => ({
  node: fc.oneof(
    { maxDepth: 4 },
    words,
    joined(" ", "\n"),
    words.map(cdata),
    joined("a", "<", "- ", "&").map(comment),
    joined("a ", ">", "'").map((data) => processingInstruction("p", data)),
    { arbitrary: tie("tree"), weight: 6 },
  ),
  tree: fc.tuple(
    fc.constantFrom("a", "é", "p:a", "q:b"),
    fc.record({ "": fc.oneof(uri, fc.constant("")), p: uri, q: uri }, {
      requiredKeys: ["p", "q"],
    }),
    fc.array(fc.tuple(
      fc.constantFrom("a", "b", "p:a", "q:a", "xml:space"),
      fc.oneof(words, fc.constantFrom("preserve", "default")),
    )),
    fc.array(tie("node"), { maxLength: 4 }),
    fc.boolean(),
  ).map(([name, scope, attributes, children, isParsed]) => {
    const built = elem(name, { scope, attributes, children });
    return isParsed ? rootOf(String(built)) : built;
  }),
}));

Deno.test("printing and then parsing gives an equal tree", () =>
  holds(300, tree, (root) => {
    for (const part of [root, ...root.findAll("*")]) {
      assert(rootOf(printXml(part)).equals(part));
    }
  }));

Deno.test("pretty changes only white space that is layout", () =>
  holds(300, tree, fc.nat(60), (root, width) => {
    const tidy = (options) =>
      rootOf(printXml(root, options), { preserveWhitespace: false });
    assert(tidy({ pretty: true, width }).equals(tidy({})));
  }));

const EVERYTHING = `<?xml version="1.0" standalone="no"?>\r
<!-- > --><!DOCTYPE r PUBLIC "p" 'r.dtd' [
  <!ELEMENT r (a|(b,c?))*><!ELEMENT a (#PCDATA|b)*><!-- ' ] --><?p "]>?>
  <!ATTLIST a t NMTOKENS " x  y " k (x|y) #IMPLIED><!NOTATION n SYSTEM "[">
  <!ENTITY e "<b>]>&f;</b>"><!ENTITY f '&#x1F600;"'>
  <!ENTITY % p "<!ENTITY g 'é'>">%p;
]>
<r xmlns="u" xmlns:p='v'>\r
  <a p:x='>"&f;' y="'">1&e;&g;&unread;&#13;😀]]<![CDATA[<]]]]></a >
  <p:b/><?q ?? >?><!--<a>--> <a><a/> </a>
</r>
<?end?>`;

const PIECES = [
  ..."<>&;%\"'[]-?!/=: \r\n\0é#x",
  ..."<a> </a> <!-- --> <? ?> <![CDATA[ ]]> &e; %p; <!DOCTYPE".split(" "),
];

/** One of `texts`, with a few stretches replaced. */
const mutated = (texts) =>
  fc.tuple(
    texts,
    fc.array(
      fc.tuple(
        fc.noBias(fc.nat()),
        fc.nat(4),
        fc.option(fc.constantFrom(...PIECES), { nil: "", freq: 3 }),
      ),
      { maxLength: 3 },
    ),
  ).map(([text, edits]) =>
    edits.reduce((text, [place, length, piece]) => {
      const start = place % (text.length + 1);
      return text.slice(0, start) + piece + text.slice(start + length);
    }, text)
  );

const documents = mutated(fc.oneof(fc.constant(EVERYTHING), tree.map(String)));

/** What `read` gives, or its `XmlError` without the name of the input. */
async function outcome(read) {
  try {
    return await read();
  } catch (error) {
    assertInstanceOf(error, XmlError);
    assert(error.line >= 1 && error.column >= 1);
    return error.message.replace(/^[^:]*/, "");
  }
}

function* cut(data, sizes) {
  for (let start = 0, i = 0; start < data.length; i++) {
    yield data.subarray(start, start += sizes[i % sizes.length]);
  }
}

Deno.test("cutting the bytes anywhere gives the same events, tree or error", () =>
  holds(
    400,
    documents,
    fc.constantFrom(bytes, (text) => utf16le("\ufeff" + text)),
    fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 }),
    fc.record({ preserveWhitespace: fc.boolean() }),
    async (text, encode, sizes, options) => {
      const data = encode(text);
      const stream = () => streamOf(cut(data, sizes));
      const eventsOf = async (input) => {
        const seen = [];
        const error = await outcome(async () => {
          for await (const e of readingEvents(input, options)) seen.push(e);
        });
        return [seen, error];
      };
      assertEquals(await eventsOf(stream()), await eventsOf(data));
      const whole = await outcome(() => parseXml(data, options));
      assertEquals(await outcome(() => readXml(stream(), options)), whole);
      assertEquals(
        await outcome(() => collect(readingElements(stream(), "*", options))),
        whole.root ? [whole.root] : whole,
      );
    },
  ));

Deno.test("a mutated document gives a tree or an XmlError", async () => {
  const dtd = `<?xml encoding="UTF-8"?><!ENTITY % on "INCLUDE">
    <!ENTITY % type "CDATA"><!ENTITY unread "%type;<a/>">
    <![%on;[<![IGNORE[<![ ]]>]]><!ATTLIST b x %type; "&f;">]]>`;
  const kinds = new Set();
  await holds(3000, documents, mutated(fc.constant(dtd)), async (text, dtd) => {
    const options = loading({ "r.dtd": dtd });
    const result = await outcome(() => parseXml(text, options));
    kinds.add(typeof result);
    if (result.root) {
      assert(rootOf(String(result), options).equals(result.root));
    }
  });
  assertEquals([...kinds].sort(), ["object", "string"]);
});
