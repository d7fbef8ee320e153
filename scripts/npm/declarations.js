import * as fs from "node:fs";
import { join, posix } from "node:path";
import { entryPoints } from "./manifest.js";

const RELATIVE_IMPORT = /(?:from |import |import\()"(\.[^"]*?)\.[jt]s"/g;
const COMMENT = /\/\*[^]*?\*\//g;

/** The declaration files that an entry point reaches, from name to text. */
export function publicDeclarations(folder) {
  const files = new Map();

  function add(stem) {
    const name = `${stem}.d.ts`;
    if (files.has(name)) return;
    const text = fs.readFileSync(join(folder, name), "utf8");
    // A consumer whose `lib` stops at ES2022 has no `Symbol.dispose`.
    const header = entryPoints.includes(stem)
      ? '/// <reference lib="esnext.disposable" />\n'
      : "";
    files.set(name, header + text);
    for (const match of text.replace(COMMENT, "").matchAll(RELATIVE_IMPORT)) {
      add(posix.join(posix.dirname(stem), match[1]));
    }
  }

  entryPoints.forEach(add);
  return files;
}
