// Times how long hostile XML takes to be refused, at the default limits.
// Usage: deno run --v8-flags=--max-old-space-size=100 scripts/measure_xml_limits.js
//    or: npm run prepare && node --max-old-space-size=100 scripts/measure_xml_limits.js
import { Buffer } from "node:buffer";
import {
  parseXml,
  readingElements,
  readingEvents,
  readXml,
  XmlError,
} from "@tinyts/utils/xml";
import { median } from "./bench/median.js";

function endless(first, part, encoding = "utf8") {
  const chunk = Buffer.from(part.repeat(60_000 / part.length), encoding);
  return new ReadableStream({
    start: (stream) => stream.enqueue(Buffer.from(first, encoding)),
    pull: (stream) => stream.enqueue(chunk),
  });
}

let entities = '<!ENTITY e0 "lol">';
for (let i = 1; i <= 9; i++) {
  entities += `<!ENTITY e${i} "${`&e${i - 1};`.repeat(10)}">`;
}
const DENSE = "<a b='é'/><!--c--><a>d</a>";

const cases = {
  "entities that expand to 3 GB": () =>
    parseXml(`<!DOCTYPE a [${entities}]><a>&e9;</a>`),
  "a million levels": () => parseXml("<a>".repeat(1e6) + "</a>".repeat(1e6)),
  "an endless document": () => readXml(endless("<a>", DENSE)),
  "an endless element": () =>
    readingElements(endless("<a>", DENSE), "a").next(),
  "an endless element in UTF-16": () =>
    readingElements(endless("\ufeff<a>", DENSE, "utf16le"), "a").next(),
  "an endless start tag": () => readingEvents(endless("<a", " b=''")).next(),
};

for (const [name, read] of Object.entries(cases)) {
  const times = [];
  for (let round = 0; round < 5; round++) {
    const start = performance.now();
    try {
      await read();
      throw new Error(`Not refused: ${name}`);
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
    }
    times.push(performance.now() - start);
  }
  console.log(`${name}: ${median(times).toFixed(0)} ms`);
}
