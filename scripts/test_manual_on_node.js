// Runs every example of the manual on the Node that runs this script, against
// the built package, each in a process of its own.
// Usage: node scripts/test_manual_on_node.js [part of a page's path ...]
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import process from "node:process";
import { describe, test } from "node:test";
import { promisify } from "node:util";
import { build } from "esbuild";

const BLOCK = /^[ >]*(`{3,}|~{3,})(.*)\n([^]*?)^[ >]*\1$/gm;
const RELATIVE_TS = /("\.\.?\/[^"]*)\.ts"/g;
const LAST_WORDS = "The example ran to its end";

function examplesOf(page) {
  const text = fs.readFileSync(page, "utf8");
  return [...text.matchAll(BLOCK)].flatMap(({ 2: kind, 3: code, index }) => {
    const line = text.slice(0, index).split("\n").length;
    if (kind === "sh") return [];
    assert.equal(kind, "ts", `The block at ${page}:${line} would not run`);
    // The padding gives a stack trace the page's line numbers.
    const source = `${"\n".repeat(line)}${code};console.log("${LAST_WORDS}");`;
    return { name: `${page}:${line}`, stem: `${page}-${line}`, source };
  });
}

const filters = process.argv.slice(2);
const examples = [
  "README.md",
  ...fs.readdirSync("docs").map((n) => `docs/${n}`),
]
  .filter((page) => page.endsWith(".md"))
  .filter((page) =>
    filters.length === 0 || filters.some((f) => page.includes(f))
  )
  .flatMap(examplesOf);
assert.notEqual(examples.length, 0, `No example in ${filters.join(" ")}`);

// As in a user's project, TypeScript is compiled first, and so is a worker's
// module. Nothing stands in for what Node lacks.
const out = join("tmp", `manual-${process.version}`);
const modules = fs.readdirSync("examples").filter((n) => n.endsWith(".ts")).map(
  (name) => ({
    stem: `examples/${basename(name, ".ts")}`,
    source: fs.readFileSync(join("examples", name), "utf8"),
  }),
);
fs.rmSync(out, { recursive: true, force: true });
const entryPoints = [...examples, ...modules].map(({ stem, source }) => {
  const file = join(out, `${stem}.ts`);
  fs.mkdirSync(dirname(file), { recursive: true });
  fs.writeFileSync(file, source.replace(RELATIVE_TS, '$1.js"'));
  return file;
});
await build({
  entryPoints,
  outbase: out,
  outdir: out,
  bundle: true,
  packages: "external",
  alias: { "@std/assert": "./node_modules/deno-std/assert/mod.js" },
  platform: "node",
  format: "esm",
  target: "node20",
  keepNames: true,
  sourcemap: "inline",
});

describe("the manual", { concurrency: 2 }, () => {
  for (const { name, stem } of examples) {
    test(name, async () => {
      const { stdout } = await promisify(execFile)(process.execPath, [
        "--enable-source-maps",
        // For std's assertions.
        "--import=./tests/_node_test.js",
        join(out, `${stem}.js`),
      ], { timeout: 60_000, killSignal: "SIGKILL" });
      assert.ok(stdout.includes(LAST_WORDS), "It exited before its end");
    });
  }
});
