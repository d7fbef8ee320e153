// Measures the peak memory of a process that reads 1 GB through `readingAll`.
// Usage: deno run -A scripts/measure_streaming.js
//    or: npm run prepare && node scripts/measure_streaming.js
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { readingAll, writeAll } from "@tinyts/utils/io";

const LINES = 10_000_000;
const [file] = process.argv.slice(2);

if (file === undefined) {
  const folder = fs.mkdtempSync(join(tmpdir(), "streaming-"));
  try {
    const path = join(folder, "lines.txt");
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
  for await (const _ of readingAll(file)) count++;
  if (count !== LINES) throw new Error(`Read ${count} lines of ${LINES}`);
  console.log(
    `${fs.statSync(file).size / 1e9} GB in ${count} lines: peak resident ` +
      `memory ${peakMb()} MB, of which ${before} MB before the first line`,
  );
}

function* lines() {
  for (let i = 0; i < LINES; i++) yield `request ${i} `.padEnd(99, ".");
}

// From Linux itself. `maxRSS` would count the parent's peak too.
function peakMb() {
  const status = fs.readFileSync("/proc/self/status", "utf8");
  return Math.round(status.match(/VmHWM:\s*(\d+) kB/)[1] * 1024 / 1e6);
}
