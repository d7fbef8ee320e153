// Past 1 MiB, the rest of a document, element or event waits for its end unparsed.
import * as fc from "fast-check";
import { assertEquals, assertRejects, assertThrows } from "@std/assert";
import {
  parseXml,
  readingElements,
  readingEvents,
  readXml,
  XmlError,
} from "@tinyts/utils/xml";
import { bytes, collect, streamOf, utf16le } from "../io/_support.ts";

const PADDING = " ".repeat(2 ** 20);

const ENCODINGS = {
  "UTF-8": bytes,
  "UTF-16": utf16le,
  "ISO-8859-1": (text) => Uint8Array.from(text, (c) => c.charCodeAt(0)),
};

/** `head` and the padding, then `tail` in small chunks, in one reused buffer. */
function input(head, tail, { encoding = "UTF-8", size = 1, stall } = {}) {
  const encode = ENCODINGS[encoding];
  const declaration = `<?xml version="1.0" encoding="${encoding}"?>`;
  const rest = typeof tail === "string" ? encode(tail) : tail;
  function* chunks() {
    yield encode(declaration + head);
    const blank = encode(PADDING.slice(0, 1024));
    for (let i = 0; i < 1024; i++) yield blank;
    const buffer = new Uint8Array(size);
    for (let start = 0; start < rest.length; start += size) {
      const part = rest.subarray(start, start + size);
      buffer.set(part);
      yield buffer.subarray(0, part.length);
    }
  }
  return streamOf(chunks(), { stall });
}

const cuts = fc.record({
  encoding: fc.constantFrom(...Object.keys(ENCODINGS)),
  size: fc.integer({ min: 1, max: 9 }),
  stall: fc.constant(true),
});

// What may be taken for the start or the end of the element "_".
const CONTENT = [
  ..."<_/> <_></_> <_x></_x> <b><_/></b> /> é ]] ' \"".split(" "),
  ..."<!--<_>--> <!--</_>--> <!-->-<_>--> <?p\t><_>??> <?p?>".split(" "),
  ..."<![CDATA[]><_>]]]> <![CDATA[</_>]]>".split(" "),
  `<_ b='/>"'></_ >`,
  `<_ b=">'"/>`,
];

Deno.test("a large element is given whole, as soon as its end has come", () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom("a", "é", "a-name-of-more-than-16-letters"),
      fc.subarray(["_", "b", "_x"]),
      fc.array(fc.constantFrom(...CONTENT), { maxLength: 5 }),
      cuts,
      async (name, open, content, cut) => {
        const head = `<_>${open.map((n) => `<${n}>`).join("")}`
          .replaceAll("_", name);
        const ends = open.map((n) => `</${n}>`).reverse();
        const tail = [...content, ...ends, "</_>"].join(" ")
          .replaceAll("_", name);
        const stream = input(`<r>${head}`, tail, cut);
        await using elements = readingElements(stream, name);
        const { root } = parseXml(head + PADDING + tail);
        assertEquals((await elements.next()).value, root);
      },
    ),
    { seed: 2026, numRuns: 150 },
  ));

Deno.test("a large event is given as soon as its end has come", async () => {
  for (
    const [head, tail, kind] of [
      ["<r>", "é]]&amp;<", "text"],
      ["<r><!--", "->-é-->", "comment"],
      ["<r><?p", "é>??>", "processingInstruction"],
      ["<r><![CDATA[", "]>é]]]>", "text"],
      ["<r", `a='"é' b="'"/>`, "start"],
      ['<r a="', `'>é">`, "start"],
      ["<r></r", ">", "end"],
      ["<!DOCTYPE r", `SYSTEM "['">`, "doctype"],
      ["<!DOCTYPE r [", `<!--'--><?p "?><!ENTITY e '"é'>] >`, "doctype"],
    ]
  ) {
    for (const encoding of Object.keys(ENCODINGS)) {
      const stream = input(head, tail, { encoding, stall: true });
      for await (const event of readingEvents(stream)) {
        if (event.kind === kind) break;
      }
      assertEquals(stream.seen.cancelled, true);
    }
  }
});

Deno.test("a fault in a large element is told as parseXml tells it", async () => {
  const half = Uint8Array.of(0, 0xdc);
  for (
    const [tail, encoding, stall] of [
      ["<b></a>", "UTF-8", true],
      ['<a b="></a>', "UTF-8", true],
      ["\0</a>", "UTF-8", true],
      [half, "UTF-16", true],
      ["<b>", "UTF-8", false],
      ["<!--é", "ISO-8859-1", false],
    ]
  ) {
    const chunks = [];
    for await (const chunk of input("<r><a>", tail, { encoding })) {
      chunks.push(chunk.slice());
    }
    const whole = new Uint8Array(await new Blob(chunks).arrayBuffer());
    const expected = assertThrows(() => parseXml(whole), XmlError);
    for (
      const read of [
        () => readXml(input("<r><a>", tail, { encoding })),
        () =>
          collect(
            readingElements(input("<r><a>", tail, { encoding, stall }), "a"),
          ),
      ]
    ) {
      const { message } = await assertRejects(read, XmlError);
      assertEquals(
        message.split(":").slice(1),
        expected.message.split(":").slice(1),
      );
    }
  }
});

Deno.test("large units follow one another, each within maxBytes", async () => {
  const item = `<a>${"<b>é</b>".repeat(150_000)}</a>`;
  const data = bytes(
    `<r>${item}<!--${PADDING}${PADDING.slice(9e5)}-->${item}</r>`,
  );
  const maxBytes = bytes(item).length;
  const sizes = async (options) =>
    (await collect(readingElements(data, "a", options)))
      .map((a) => a.children.length);
  assertEquals(await sizes({ maxBytes }), [150_000, 150_000]);
  await assertRejects(() => sizes({ maxBytes: maxBytes - 1 }), XmlError);
  assertEquals((await readXml(data)).root.text, "é".repeat(300_000));
});

Deno.test("a large element in UTF-16 keeps text that is longer in UTF-8", async () => {
  const text = `${"€".repeat(5000)}😀`;
  // Chunks of an odd size cut characters in two.
  const cut = { encoding: "UTF-16", size: 1001 };
  const stream = input("<r><a>", `${text}</a></r>`, cut);
  const [a] = await collect(readingElements(stream, "a"));
  assertEquals(a.text.slice(PADDING.length), text);
});
