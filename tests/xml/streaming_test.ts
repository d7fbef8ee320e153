import {
  assert,
  assertEquals,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import { IllegalArgumentError } from "@tinyts/utils";
import {
  readingElements,
  readingEvents,
  readXml,
  XmlError,
} from "@tinyts/utils/xml";
import {
  bytes,
  collect,
  everyChunking,
  interruptWhen,
  scratch,
  serve,
  streamOf,
} from "../io/_support.ts";
import { outline, rootOf } from "./_support.ts";

const READERS = [
  readXml,
  async (input, options) => await collect(readingElements(input, "a", options)),
  async (input, options) => await collect(readingEvents(input, options)),
];

Deno.test("events come in order, with an element's fields", async () => {
  const source =
    '<!DOCTYPE r><?p?><p:r xmlns:p="u" a="1">x&lt;<e/><![CDATA[]]></p:r><!--c-->';
  const events = await collect(readingEvents(bytes(source)));
  assertEquals(
    outline(events).join(" "),
    "doctype <?p?> <p:r> x&lt; <e> </e> <![CDATA[]]> </p:r> <!--c-->",
  );
  const { children: _, attributes, scope, ...named } = rootOf(source);
  assertEquals(events[2], { ...named, kind: "start", attributes, scope });
  assertEquals(events.at(-2), { ...named, kind: "end" });
});

Deno.test("readingElements gives the outermost matches, with their scope", async () => {
  const source = bytes(
    '<r xmlns:p="u"><a>1<a/></a><b xmlns="d"><a id="x"><p:c/></a></b></r>',
  );
  const found = async (query) =>
    (await collect(readingElements(source, query))).map(String);
  const second = '<a xmlns:p="u" xmlns="d" id="x"><p:c/></a>';
  assertEquals(await found("a"), ['<a xmlns:p="u">1<a/></a>', second]);
  assertEquals(await found((e) => e.attr("id")), [second]);
  assertEquals(await found("*"), [String(rootOf(source))]);
  assertEquals(await found("none"), []);
});

Deno.test("an element is given as soon as its end has come", async () => {
  const stream = streamOf(["<r><a>1</", "a>"], { stall: true });
  for await (const a of readingElements(stream, "a")) {
    assertEquals(a.text, "1");
    break;
  }
  assert(stream.seen.cancelled);
});

Deno.test("a large element is given whole, wherever its end tag is cut", async () => {
  const body = Array(40).fill(`<b>${"x".repeat(50_000)}</b>`);
  for (
    const end of [["</a>"], ["<", "/", "a", ">"], ["<a></a>", "</a", " >"]]
  ) {
    const stream = streamOf(["<r><a>", ...body, ...end], { stall: true });
    await using elements = readingElements(stream, "a");
    assertEquals((await elements.next()).value.text.length, 2_000_000);
  }
});

Deno.test("all that precedes a fault is given before the error", async () => {
  for (const fault of ["</b>", "\0", 0xff, ""]) {
    const source = bytes("<r><a>1</a>\n<a>2</a><a>", fault);
    for (const stream of everyChunking(source)) {
      const seen = [];
      const { line, column } = await assertRejects(async () => {
        for await (const a of readingElements(stream, "a")) seen.push(a.text);
      }, XmlError);
      assertEquals([seen, line, column], [["1", "2"], 2, 12]);
    }
  }
});

Deno.test("events drop the white space that a tree drops", async () => {
  const source =
    '<r> <a> </a> <p> <b/> x</p> <s xml:space="preserve"> <b/></s> </r>';
  const events = readingEvents(bytes(source), { preserveWhitespace: false });
  assertEquals(
    outline(await collect(events)).join(""),
    "<r><a> </a><p> <b></b> x</p><s> <b></b></s></r>",
  );
});

Deno.test("white space holds events back only so far", async () => {
  const chunks = ["<r>", " <a/>".repeat(20_000)];
  await using events = readingEvents(streamOf(chunks, { stall: true }), {
    preserveWhitespace: false,
  });
  await events.next();
  assertEquals((await events.next()).value.name, "a");
});

Deno.test("a reader names its file in an error, and closes it", async () => {
  using dir = scratch({ "feed.xml": "<r>\n<a>\n  </b>" });
  for (const read of READERS) {
    const error = await assertRejects(
      () => read(dir.path("feed.xml")),
      XmlError,
    );
    assertStringIncludes(
      error.message,
      "feed.xml:3:3: </b> does not close <a> of line 2",
    );
    assertEquals(dir.openFiles(), 0);
  }
});

Deno.test("a URL is read, but not those that its document names", async () => {
  const paths = [];
  await using server = await serve((request, response) => {
    paths.push(request.url);
    response.end(`<!DOCTYPE r SYSTEM "${server.url("/dtd")}" [
      <!ENTITY e SYSTEM "${server.url("/e")}">]><r>&e;</r>`);
  });
  assertEquals((await readXml(server.url("/doc"))).root.text, "&e;");
  assertEquals(paths, ["/doc"]);
});

Deno.test("an interrupt ends a read that waits, and closes its input", async () => {
  for (const read of READERS) {
    const stream = streamOf(["<r><a>"], { stall: true });
    await interruptWhen(() => stream.seen.stalled, () => read(stream));
    assert(stream.seen.cancelled);
  }
});

Deno.test("a reader refuses bad arguments, and closes its input", async () => {
  for (const read of READERS) {
    await assertRejects(() => read("<a/>"), IllegalArgumentError, "parseXml");
    const stream = streamOf(["<a/>"]);
    await assertRejects(() => read(stream, { x: 1 }), IllegalArgumentError);
    assert(stream.seen.cancelled);
  }
});
