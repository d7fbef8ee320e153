// Measures the peak memory of a process that reads 1 GB through `readingElements`,
// and fails if it is 200 MB or more. Linux only.
// Usage: deno run -A scripts/measure_xml_streaming.js
//    or: npm run prepare && node scripts/measure_xml_streaming.js
import * as fs from "node:fs";
import process from "node:process";
import { readingElements } from "@tinyts/utils/xml";
import { peakMb, runOnFileOf } from "./peak_memory.js";

const ENTRIES = 2_550_000;
const LIMIT_MB = 200;
const [file] = process.argv.slice(2);

if (file === undefined) {
  await runOnFileOf(lines(), import.meta.filename);
} else {
  const before = peakMb();
  let count = 0;
  for await (const entry of readingElements(file, "entry")) {
    if (entry.attr("id") === `e${count}`) count++;
  }
  if (count !== ENTRIES) throw new Error(`Read ${count} of ${ENTRIES} entries`);
  const peak = peakMb();
  console.log(
    `${(fs.statSync(file).size / 1e9).toFixed(2)} GB in ${count} elements: ` +
      `peak resident memory ${peak} MB, of which ${before} MB before the first`,
  );
  if (peak >= LIMIT_MB) process.exitCode = 1;
}

function* lines() {
  yield '<feed xmlns="urn:feed" xmlns:dc="urn:dc">';
  for (let i = 0; i < ENTRIES; i++) {
    yield `  <entry id="e${i}" xml:lang="en">
    <title type="text">Notes &amp; queries, number ${i}</title>
    <link rel="alternate" href="https://example.org/posts/${i}?a=1&amp;b=2"/>
    <dc:creator>Author ${i % 97}</dc:creator>
    <dc:date>2024-03-10T08:30:00Z</dc:date>
    <summary>A café&#8217;s menu, in some words of plain text that go on for about as long as a line does.</summary>
  </entry>`;
  }
  yield "</feed>";
}
