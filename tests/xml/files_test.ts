// Documents as people and programs save them.
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { assert, assertEquals } from "@std/assert";
import { parseXml, printXml, readXml } from "@tinyts/utils/xml";
import {
  bytes,
  everyChunking,
  scratch,
  streamOf,
  utf16be,
  utf16le,
} from "../io/_support.ts";
import { refused, rootOf } from "./_support.ts";

const declared = (label) => `<?xml version="1.0" encoding="${label}"?>\n`;
const latin1 = (text) => bytes(Buffer.from(text, "latin1"));

/** Each has a query that must give "Café". */
const SAMPLES = {
  "an RSS feed": [
    `<?xml-stylesheet type="text/xsl" href="feed.xsl"?>
<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom">
  <channel>
    <atom:link href="/feed?a=1&amp;b=2" rel="self"/>
    <link>Café</link>
    <item><description><![CDATA[<p>Open&nbsp;late
      <br></p>]]></description></item>
  </channel>
</rss>`,
    (root) => root.find("link").text,
  ],
  "an SVG with a doctype": [
    `<!-- Generator: a drawing program -->
<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN"
  "http://www.w3.org/Graphics/SVG/1.1/DTD/svg11.dtd" [
\t<!ENTITY ns_svg "http://www.w3.org/2000/svg">
\t<!ENTITY name "Café">
]>
<svg xmlns="&ns_svg;" xmlns:xlink="http://www.w3.org/1999/xlink" xml:space="preserve">
\t<path d="M0,0
\t\th9z"/><use xlink:href="#a" id="&name;"/>
</svg>`,
    (root) => root.find("{http://www.w3.org/2000/svg}use").attr("id"),
  ],
  "a Maven POM": [
    `<project xmlns="http://maven.apache.org/POM/4.0.0"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 maven-4.0.0.xsd">
  <parent><name>\${project.version}</name></parent>
  <!-- <name>Old</name> -->
  <name>Café</name>
  <properties><maven.compiler.release>21</maven.compiler.release></properties>
</project>`,
    (root) => root.child("name").text,
  ],
  "a sitemap": [
    `<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9"
  xmlns:image="http://www.google.com/schemas/sitemap-image/1.1">
<url><loc>https://example.org/?a=1&amp;b=2</loc>
<image:image><image:title>Café</image:title></image:image></url>
</urlset>`,
    (root) => root.find("image:title").text,
  ],
  "a plist": [
    `<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0">
<dict>
\t<key>Name</key>
\t<string>Café</string>
\t<key>Open</key>
\t<true/>
</dict>
</plist>`,
    (root) => root.child("dict").childElems()[1].text,
  ],
  "a spreadsheet's sheet": [
    '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" ' +
    'xmlns:x14ac="http://schemas.microsoft.com/office/spreadsheetml/2009/9/ac">' +
    '<sheetData><row r="1" x14ac:dyDescent="0.25"><c r="A1"><f>1&lt;2</f></c>' +
    '<c r="B1" t="inlineStr"><is><t xml:space="preserve">Café</t></is></c>' +
    "</row></sheetData></worksheet>",
    (root) => root.find((e) => e.attr("r") === "B1").text,
  ],
};

const FORMS = {
  "UTF-8": (text) => bytes(text),
  "UTF-8 with a mark": (text) => bytes("\ufeff", declared("utf-8"), text),
  "UTF-16LE": (text) => utf16le("\ufeff" + declared("UTF-16") + text),
  "UTF-16BE": (text) => utf16be("\ufeff" + text),
  "UTF-16BE with no mark": (text) => utf16be(declared("UTF-16BE") + text),
  "Latin-1": (text) => latin1(declared("ISO-8859-1") + text),
  "windows-1252": (text) => latin1(declared("windows-1252") + text),
  "CRLF": (text) =>
    bytes(`${declared("UTF-8")}${text}\n`.replace(/\n/g, "\r\n")),
};

for (const [sample, [text, query]] of Object.entries(SAMPLES)) {
  Deno.test(`${sample} reads the same, however it is saved`, async () => {
    using dir = scratch();
    const expected = rootOf(text);
    assertEquals(query(expected), "Café");
    for (const [form, save] of Object.entries(FORMS)) {
      const data = save(text);
      const document = parseXml(data);
      assertEquals(document.root, expected, form);
      assertEquals(await readXml(dir.put("a.xml", data)), document, form);
      const packed = dir.put("a.xml.gz", gzipSync(data));
      assertEquals(await readXml(packed), document, form);
      assert(rootOf(bytes(printXml(document))).equals(expected), form);
    }
  });
}

Deno.test("an encoding is found wherever the bytes are cut", async () => {
  for (const [form, save] of Object.entries(FORMS)) {
    for (const stream of everyChunking(save("<a>é\n</a>"))) {
      assertEquals((await readXml(stream)).root.text, "é\n", form);
    }
  }
});

Deno.test("a declaration means the encoding that it names", () => {
  const read = (label, ...data) =>
    rootOf(bytes(declared(label), "<a>", ...data, "</a>")).text;
  assertEquals(read("windows-1252", 0x80, 0x85, 0xe9), "€…é");
  assertEquals(read("ISO-8859-1", 0x80, 0x85, 0xe9), "\x80\x85é");
  assertEquals(read("latin1", 0x9f), "\x9f");
  assertEquals(read("ISO-8859-9", 0x80, 0xfd), "\x80ı");
  assertEquals(read("ISO-8859-15", 0xa4), "€");
  assertEquals(read("Shift_JIS", 0x93, 0xfa), "日");
  assertEquals(read("US-ASCII", "a"), "a");
});

Deno.test("encoding overrides a declaration, but not a mark or a string", async () => {
  const text = `${declared("ISO-8859-1")}<a>é</a>`;
  assertEquals(rootOf(bytes(text), { encoding: "utf-8" }).text, "é");
  const options = { encoding: "windows-1252" };
  assertEquals(rootOf(latin1(text.replace("é", "\x80")), options).text, "€");
  assertEquals(rootOf(utf16le("\ufeff" + text), options).text, "é");
  assertEquals(rootOf("\ufeff" + text, options).text, "é");
  assertEquals((await readXml(streamOf([text]), options)).root.text, "é");
});

Deno.test("bytes that would be misread are refused, with what to do", () => {
  for (
    const [data, part] of [
      [latin1("<a>\né</a>"), ":2:1: the bytes here are not valid UTF-8; give"],
      [bytes("\ufeff<a/>", 0xc3), "which the byte-order mark states"],
      [bytes(declared("US-ASCII"), "<a>é</a>"), "not valid ASCII"],
      [bytes(declared("UTF-16"), "<a/>"), 'give { encoding: "utf-8" }'],
      [bytes("\ufeff", declared("latin1"), "<a/>"), "the bytes are UTF-8"],
      [utf16le(`\ufeff${declared("UTF-8")}<a/>`), "the bytes are UTF-16LE"],
      [bytes(declared("EBCDIC"), "<a/>"), '"EBCDIC" is not known'],
      [utf16le("<a/>"), "needs a byte-order mark"],
      [utf16le(" <a/>"), "if this is UTF-16"],
      [bytes(0xff, 0xfe, 0, 0), "UTF-32"],
      [bytes("PK", 3, 4), "a ZIP archive"],
      [gzipSync("<a/>"), "gzip, which readXml unpacks"],
      [bytes(), "no root element"],
    ]
  ) refused(data, part);
});
