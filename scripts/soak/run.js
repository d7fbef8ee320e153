// The soak test of docs/servers.md. Usage: deno task soak [--requests N]
// [--runtime deno|node|node26 ...] [--plant leak|unshielded]
//
// `--plant` puts a fault in the server, to show that the soak then fails.
import * as fs from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { transform } from "esbuild";
import { startDatabase } from "./database.js";
import { RUNTIMES, soak } from "./soak.js";

const { values: { requests, runtime: runtimes, plant } } = parseArgs({
  options: {
    requests: { type: "string", default: "1000000" },
    runtime: { type: "string", multiple: true, default: Object.keys(RUNTIMES) },
    plant: { type: "string", default: "none" },
  },
});
if (!Number.isSafeInteger(Number(requests)) || Number(requests) < 1000) {
  refuse(`--requests must be a whole number from 1000, received ${requests}`);
}
for (const runtime of runtimes) {
  checkChoice("runtime", runtime, Object.keys(RUNTIMES));
}
checkChoice("plant", plant, ["none", "leak", "unshielded"]);

function checkChoice(option, value, choices) {
  if (choices.includes(value)) return;
  refuse(`--${option} must be one of ${choices.join(", ")}, received ${value}`);
}

function refuse(message) {
  console.error(`Cannot run soak: ${message}`);
  process.exit(2);
}

/** Node 20 runs no TypeScript. Every runtime gets the same built package. */
async function compileExample() {
  const library = pathToFileURL("dist/mod.js").href;
  let source = fs.readFileSync("examples/server.ts", "utf8")
    .replace('"@tinyts/utils"', () => JSON.stringify(library));
  if (plant === "unshielded") {
    source = source.replace(
      "findJob = uninterruptible",
      "findJob = ((f) => f)",
    );
  }
  const { code } = await transform(source, { loader: "ts", target: "node20" });
  const file = resolve(`tmp/soak-${plant}.js`);
  fs.mkdirSync("tmp", { recursive: true });
  fs.writeFileSync(file, code);
  return pathToFileURL(file).href;
}

const example = await compileExample();
const database = await startDatabase();
for (const runtime of runtimes) {
  console.log(`\n${runtime}`);
  const args = [example, database.port, plant];
  const problems = await soak(runtime, Number(requests), args);
  for (const problem of problems) console.log(`FAILED: ${problem}`);
  if (problems.length === 0) console.log("Passed");
  else process.exitCode = 1;
}
await database.stop();
