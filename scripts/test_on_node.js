// Runs the files in tests/ on the Node that runs this script, against the built
// package. Usage: node scripts/test_on_node.js [part of a test file's path ...]
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join, sep } from "node:path";
import process from "node:process";
import { build } from "esbuild";

const filters = process.argv.slice(2);
const out = join("tmp", `tests-${process.version}`);
const files = fs.readdirSync("tests", { recursive: true })
  .map((file) => file.replaceAll(sep, "/"));
const tests = files.filter((file) =>
  file.endsWith("_test.ts") &&
  (filters.length === 0 || filters.some((part) => file.includes(part)))
);
if (tests.length === 0) throw new Error(`No test matches ${filters.join(" ")}`);

// Fixtures stay beside their tests. `@tinyts/utils` resolves through the
// `exports` of this very package, to dist/.
fs.rmSync(out, { recursive: true, force: true });
fs.cpSync("tests", out, { recursive: true, filter: (f) => !f.endsWith(".ts") });
await build({
  entryPoints: tests.map((file) => join("tests", file)),
  outbase: "tests",
  outdir: out,
  bundle: true,
  packages: "external",
  alias: { "@std/assert": "deno-std/assert/mod.js" },
  define: { "Deno.test": "test" },
  inject: ["tests/_node_test.js"],
  platform: "node",
  format: "esm",
  target: "node20",
  keepNames: true,
  sourcemap: "inline",
});

const { status } = spawnSync(process.execPath, [
  "--enable-source-maps",
  "--test",
  "--test-concurrency=2",
  "--test-timeout=300000",
  "--test-reporter=spec",
  ...tests.map((file) => join(out, file.slice(0, -".ts".length) + ".js")),
], { stdio: "inherit" });
process.exit(status ?? 1);
