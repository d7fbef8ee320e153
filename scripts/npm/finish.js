// The last step of both builders. It turns the compiler's output, in place, into
// what is published. Usage: node scripts/npm/finish.js <folder>
import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import process from "node:process";
import { chunks } from "./chunks.js";
import { publicDeclarations } from "./declarations.js";

const folder = resolve(process.argv[2]);
const files = new Map([
  ...await chunks(folder),
  ...publicDeclarations(folder),
  [
    "_lib/std.LICENSE",
    fs.readFileSync(new URL("LICENSE.std", import.meta.url)),
  ],
]);

fs.rmSync(folder, { recursive: true });
for (const [name, content] of files) {
  const file = join(folder, name);
  fs.mkdirSync(dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
}
