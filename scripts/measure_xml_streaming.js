// Measures the peak memory of a process that reads 1 GB through `readingElements`,
// and fails if it is 200 MB or more. Linux only.
// Usage: deno run -A scripts/measure_xml_streaming.js
//    or: npm run prepare && node scripts/measure_xml_streaming.js
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { writeAll } from "@tinyts/utils/io";
import { readingElements } from "@tinyts/utils/xml";

const ENTRIES = 2_550_000;
const LIMIT_MB = 200;
const [file] = process.argv.slice(2);

if (file === undefined) {
  const folder = fs.mkdtempSync(join(tmpdir(), "streaming-"));
  try {
    const path = join(folder, "feed.xml");
    await writeAll(path, lines());
    // In a process of its own, so that the peak is that of reading alone.
    const flags = "Deno" in globalThis ? ["run", "-A"] : [];
    const args = [...flags, import.meta.filename, path];
    execFileSync(process.execPath, args, { stdio: "inherit" });
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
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

// From Linux itself. `maxRSS` would count the parent's peak too.
function peakMb() {
  const status = fs.readFileSync("/proc/self/status", "utf8");
  return Math.round(status.match(/VmHWM:\s*(\d+) kB/)[1] * 1024 / 1e6);
}
