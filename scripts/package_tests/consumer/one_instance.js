import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import * as root from "@tinyts/utils";

const require = createRequire(import.meta.url);
const manifest = readFileSync("node_modules/@tinyts/utils/package.json");
const areas = Object.keys(JSON.parse(manifest).exports)
  .filter((entry) => entry !== "." && entry !== "./xml")
  .map((entry) => `@tinyts/utils${entry.slice(".".length)}`);

const names = [];
for (const area of areas) {
  for (const [name, value] of Object.entries(await import(area))) {
    assert.equal(root[name], value, name);
    assert.equal(require(area)[name], value, name);
    names.push(name);
  }
}
assert.deepEqual([...new Set(names)].sort(), Object.keys(root).sort());

console.log("ok");
