// Measures the peak memory of a process that reads 1 GB through `readingAll`.
// Usage: deno run -A scripts/measure_streaming.js
//    or: npm run prepare && node scripts/measure_streaming.js
import * as fs from "node:fs";
import process from "node:process";
import { readingAll } from "@tinyts/utils/io";
import { peakMb, runOnFileOf } from "./peak_memory.js";

const LINES = 10_000_000;
const [file] = process.argv.slice(2);

if (file === undefined) {
  await runOnFileOf(lines(), import.meta.filename);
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
