import { gzipSync } from "node:zlib";
import { assert, assertEquals, assertMatch, assertRejects } from "@std/assert";
import { TimeoutError, withTimeout } from "@tinyts/utils";
import {
  parseXml,
  printXml,
  readingElements,
  readingEvents,
  readXml,
  XmlError,
} from "@tinyts/utils/xml";
import { outputOf } from "../_process.ts";
import { bytes, collect, streamOf } from "../io/_support.ts";
import { loading, refused, rootOf } from "./_support.ts";

/** Runs `body` under a cap on memory, and on time. `attempt` prints an error. */
const capped = (heapMb, body) =>
  outputOf(
    `import { parseXml, readingElements, readingEvents, readXml }
      from "@tinyts/utils/xml";
    import { Readable } from "node:stream";
    const repeating = (...parts) => Readable.from(chunks(...parts));
    function* chunks(first, chunk, times = Infinity, last = "") {
      const encode = (text) => new TextEncoder().encode(text);
      yield encode(first);
      const data = encode(chunk.repeat(Math.ceil(60_000 / chunk.length)));
      while (times-- > 0) yield data;
      yield encode(last);
    }
    async function attempt(code) {
      try {
        for await (const _ of await code());
      } catch (error) {
        console.log(String(error));
      }
    }
    ${body}`,
    { heapMb },
  );

function assertErrors(output, count, pattern) {
  const lines = output.split("\n");
  assertEquals(lines.length, count, output);
  for (const line of lines) {
    assertMatch(line, RegExp(`^XmlError: .*${pattern}`));
  }
}

/** Entities up to `e9`, each of which refers ten times to the one before. */
function nested(first, mark = "", sign = "&") {
  let text = `<!ENTITY ${mark} e0 "${first}">`;
  for (let i = 1; i <= 9; i++) {
    text += `<!ENTITY ${mark} e${i} "${`${sign}e${i - 1};`.repeat(10)}">`;
  }
  return text;
}

Deno.test("entities that expand to gigabytes are refused", async () => {
  const long = "x".repeat(20_000);
  const sources = [
    [nested("lol"), "&e9;"],
    [nested(""), "&e9;"],
    [nested("<a/>"), "&e9;"],
    [nested("lol"), '<a b="&e9;"/>'],
    [`${nested("", "%", "&#37;")}%e9;`, ""],
    [`<!ENTITY e "${long}">`, "&e;".repeat(50_000)],
    [`<!ATTLIST a b CDATA "${long}">`, "<a/>".repeat(50_000)],
  ].map(([subset, content]) => `<!DOCTYPE r [${subset}]><r>${content}</r>`);
  const output = await capped(
    100,
    `for (const source of ${JSON.stringify(sources)}) {
      await attempt(() => parseXml(source));
      await attempt(() => readingEvents(new Blob([source])));
    }`,
  );
  assertErrors(output, 2 * sources.length, "expand to more than 8 MiB");
  const options = loading({ dtd: nested("lol", "%", "%") });
  refused('<!DOCTYPE r SYSTEM "dtd"><r/>', "expand to more than", options);
});

Deno.test("entities may add 8 MiB, or 100 times the input", () => {
  const source = (count, padding = 0) =>
    `<!DOCTYPE r [<!ENTITY e "${"x".repeat(1024)}">]>${" ".repeat(padding)}` +
    `<r>${"&e;".repeat(count)}</r>`;
  assertEquals(rootOf(source(8192)).text.length, 8 * 2 ** 20);
  refused(source(8193), "expand to more than");
  assertEquals(rootOf(source(16_384, 170_000)).text.length, 16 * 2 ** 20);
  refused(source(16_384, 170_000), "maxBytes", { maxBytes: 2 ** 20 });
});

Deno.test("a million levels are refused", async () => {
  const output = await capped(
    100,
    `await attempt(() => parseXml("<a>".repeat(1e6) + "</a>".repeat(1e6)));
    await attempt(() => readXml(repeating("", "<a>")));
    await attempt(() => readingEvents(repeating("", "<a>")));`,
  );
  assertErrors(output, 3, ":1:30001: <a> is nested deeper than maxDepth");
  assertEquals(rootOf("<a><b/></a>", { maxDepth: 2 }).name, "a");
  refused("<a><b/></a>", "maxDepth (1)", { maxDepth: 1 });
});

Deno.test("nothing recurses on depth", () => {
  const depth = 50_000;
  const source = `${"<a>".repeat(depth)}x${"</a>".repeat(depth)}`;
  const root = rootOf(source, { maxDepth: Infinity });
  assertEquals([root.text, root.findAll("a").length], ["x", depth - 1]);
  assertEquals(String(root), source);
  assert(printXml(root, { pretty: true }).length < 500 * depth);
  const changed = root.transform((e) => e.plusAttribute("b", 1));
  assert(changed.transform((e) => e.minusAttribute("b")).equals(root));

  const chain = Array.from(
    { length: depth },
    (_, i) => `<!ENTITY e${i} "&e${i + 1};">`,
  );
  const model = `${"(".repeat(depth)}a${")".repeat(depth)}`;
  const subset = `<!ELEMENT r ${model}>${
    chain.join("")
  }<!ENTITY e${depth} "x">`;
  assertEquals(rootOf(`<!DOCTYPE r [${subset}]><r>&e0;</r>`).text, "x");
});

Deno.test("an endless stream with no end tag is refused", async () => {
  const output = await capped(
    100,
    `await attempt(() => readXml(repeating("<r>", "<b/>")));
    await attempt(() => readXml(repeating("", "<!---->")));
    await attempt(() => readingElements(repeating("<r><a>", "<b/>"), "a"));
    await attempt(() => readXml(repeating("<list>", "<listed></listed>")));
    await attempt(() => readingEvents(repeating("<r>", "x€")));`,
  );
  assertErrors(output, 5, "is larger than maxBytes");
});

Deno.test("an endless element is refused, whatever in it looks like its end", async () => {
  const output = await capped(
    100,
    `const options = { maxBytes: 2 ** 25 };
    const latin = '<?xml version="1.0" encoding="ISO-8859-1"?>';
    for (const content of [
      "<a></a>", "<a><a/></a >", "<ab></ab>", "<a b='/>'></a>",
      "<!--</a>--><b/>", "<![CDATA[]></a>]]]><b/>", "<?p ></a>??><b/>",
    ]) {
      await attempt(() => readXml(repeating("<a>", content), options));
      for (const first of ["<a>", latin + "<r><a>"]) {
        await attempt(() => readingElements(repeating(first, content), "a", options));
      }
    }`,
  );
  assertErrors(output, 21, "is larger than maxBytes");
});

Deno.test("an endless event of any kind is refused", async () => {
  const output = await capped(
    100,
    `const options = { maxBytes: 2 ** 25 };
    for (const first of ["<r>", "<r><!--", '<r a="', "<r", "<r></r", "<!DOCTYPE r ["]) {
      await attempt(() => readingEvents(repeating(first, "x"), options));
    }`,
  );
  assertErrors(output, 6, "is larger than maxBytes");
});

Deno.test("maxBytes bounds a document, or one element or event", async () => {
  const item = "<a>éé</a>";
  const source = `<r>${item.repeat(100)}</r>`;
  const { length } = bytes(source);
  const tooLarge = (read) => assertRejects(read, XmlError, "than maxBytes");
  for (const form of [source, bytes(source)]) {
    assertEquals(rootOf(form, { maxBytes: length }).name, "r");
    refused(form, "than maxBytes", { maxBytes: length - 1 });
  }
  await tooLarge(() => readXml(gzipSync(source), { maxBytes: length - 1 }));
  for (const chunks of [[source], [...source]]) {
    const elements = (maxBytes) =>
      collect(readingElements(streamOf(chunks), "a", { maxBytes }));
    assertEquals((await elements(11)).length, 100);
    assertEquals((await tooLarge(() => elements(10))).column, 4);
    const events = (maxBytes) =>
      collect(readingEvents(streamOf(chunks), { maxBytes }));
    assertEquals((await events(4)).length, 302);
    await tooLarge(() => events(3));
  }
  const options = { ...loading({ dtd: " ".repeat(101) }), maxBytes: 100 };
  refused('<!DOCTYPE r SYSTEM "dtd"><r/>', "is loaded", options);
});

Deno.test("a kept element keeps none of the input around it", async () => {
  const output = await capped(
    50,
    `const long = "longer-than-a-dozen";
    const item = \`<a xmlns:p="\${long}" \${long}="\${long}">\${long}<!--\${long}--></a>\`;
    const input = repeating("<r>", item + " ".repeat(60_000), 2000, "</r>");
    const kept = [];
    for await (const a of readingElements(input, "a")) kept.push(a);
    console.log(kept.length);`,
  );
  assertEquals(output, "2000");
});

Deno.test("a stream of ever new tags is read in flat memory", async () => {
  const output = await capped(
    30,
    `const attributes = [..."abcdefghijklmnopqrstuvwxyz"].map((c) => c + '=""');
    function* tags() {
      yield "<r>";
      for (let i = 0; i < 10_000; i++) {
        yield \`<a\${i} \${attributes.join(" ")}/>\`.repeat(16);
      }
      yield "<last/></r>";
    }
    for await (const e of readingElements(Readable.from(tags()), "last")) {
      console.log(e.name);
    }`,
  );
  assertEquals(output, "last");
});

Deno.test("a time limit stops parsing and printing", async () => {
  const source = `<r>${"<a/>".repeat(1e6)}</r>`;
  const root = rootOf(source);
  for (const work of [() => parseXml(source), () => printXml(root)]) {
    let isDone = false;
    await assertRejects(
      async () => await withTimeout(0.005, () => isDone = Boolean(work())),
      TimeoutError,
    );
    assertEquals(isDone, false);
  }
});
