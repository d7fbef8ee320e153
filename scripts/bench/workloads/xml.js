// The table shows only a workload's best peer, so each peer has a workload.

/** Indented, with two tags in seven that close themselves. About 500 bytes. */
const entry = (i) =>
  `  <entry id="e${i}" xml:lang="en" rank="${i * 7919 % 1000}">
    <title type="text">Notes &amp; queries, number ${i}</title>
    <source rel="alternate" href="https://example.org/posts/${i}?a=1&amp;b=2"/>
    <dc:creator>Author ${i % 97}</dc:creator>
    <dc:date>2024-03-${10 + i % 19}T08:30:00Z</dc:date>
    <media:thumbnail media:width="320" url="/images/${i}.png"/>
    <summary>A café&#8217;s menu, in some words of plain text that go on for about as long as a line does.</summary>
  </entry>
`;

/** One line of about 250 bytes. No tag closes itself: txml is slow at those. */
const record = (i) =>
  `<entry id="e${i}" lang="en" media:rank="${i * 7919 % 1000}">` +
  `<title>Item ${i} &amp; more of it</title>` +
  `<dc:creator>Author ${i % 97}</dc:creator>` +
  `<price currency="EUR">${i % 500}.50</price>` +
  "<summary>Some words of plain text that go on for a while, and a little further.</summary>" +
  "</entry>\n";

function feed(size, item) {
  const text = `<?xml version="1.0" encoding="UTF-8"?>
<feed xmlns="urn:feed" xmlns:dc="urn:dc" xmlns:media="urn:media">
${Array.from({ length: size }, (_, i) => item(i)).join("")}</feed>`;
  // One flat string, as if it were read from a file.
  return new TextDecoder().decode(new TextEncoder().encode(text));
}

/** `load` gives a function from a feed to the id of its last entry. */
const parsing = (load) => async (size, item = entry) => {
  const [lastId, text] = [await load(), feed(size, item)];
  return { run: () => lastId(text) };
};

const ours = parsing(async () => {
  const { parseXml } = await import("../../../dist/xml/mod.js");
  return (text) => parseXml(text).root.children.at(-2).attr("id");
});

const against = (peer, contenders) => ({
  title: `\`parseXml\`: 10 MB in 20,000 entries, against ${peer}`,
  size: 20_000,
  runs: 7,
  contenders: { ours, ...contenders },
  scales: false,
});

const txml = (options) =>
  parsing(async () => {
    const { parse } = await import("txml/txml");
    return (text) =>
      parse(text, options).at(-1).children
        .findLast((node) => node.tagName).attributes.id;
  });

export const xmlTxml = {
  ...against("txml", {
    "txml (leaving entities, dropping white space)": txml({}),
    "txml (all of the text)": txml({
      decodeEntities: true,
      keepWhitespace: true,
    }),
  }),
  goal: 1,
  scales: true,
};

export const xmlTxmlRecords = {
  ...xmlTxml,
  title: "`parseXml`: 10 MB in 41,000 one-line records, against txml",
  size: 41_000,
  contenders: Object.fromEntries(
    Object.entries(xmlTxml.contenders)
      .map(([name, start]) => [name, (size) => start(size, record)]),
  ),
  scales: false,
};

export const xmlFastXmlParser = {
  ...against("fast-xml-parser", {
    "fast-xml-parser": parsing(async () => {
      const { XMLParser } = await import("fast-xml-parser");
      const parser = new XMLParser({ ignoreAttributes: false });
      return (text) => parser.parse(text).feed.entry.at(-1)["@_id"];
    }),
  }),
  // More would not end within the time that a measurement has.
  runs: 3,
};

export const xmlSaxes = against("saxes, which builds no tree", {
  saxes: parsing(async () => {
    const { SaxesParser } = await import("saxes");
    return (text) => {
      const parser = new SaxesParser({ xmlns: true });
      let id;
      parser.on("opentag", (tag) => id = tag.attributes.id?.value ?? id);
      parser.on("text", () => {});
      parser.write(text).close();
      return id;
    };
  }),
});

export const xmlLibxml2 = against("libxml2-wasm", {
  "libxml2-wasm": parsing(async () => {
    const { XmlDocument } = await import("libxml2-wasm");
    return (text) => {
      const document = XmlDocument.fromString(text);
      const id = document.root.lastChild.prev.attr("id").value;
      document.dispose();
      return id;
    };
  }),
});
