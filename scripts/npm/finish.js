// The last step of both builders.
import * as fs from "node:fs";
import { join } from "node:path";
import { manifest } from "./manifest.js";

// Node 20 lacks `Promise.withResolvers`, and a polyfill would patch a global.
// This name has the same length, so source maps stay right.
function Promise_withResolvers() {
  const result = {};
  result.promise = new Promise((resolve, reject) => {
    Object.assign(result, { resolve, reject });
  });
  return result;
}

/**
 * @param {string} folder Holds the compiled library.
 * @param {string} stdFolder Holds the inlined `@std/*` helpers.
 */
export function finish(folder, stdFolder) {
  for (const name of fs.readdirSync(stdFolder, { recursive: true })) {
    if (!name.endsWith(".js")) continue;
    edit(join(stdFolder, name), replaceWithResolvers);
  }
  fs.copyFileSync(
    new URL("LICENSE.std", import.meta.url),
    join(stdFolder, "LICENSE"),
  );

  // A consumer whose `lib` stops at ES2022 has no `Symbol.dispose`.
  for (const { types } of Object.values(manifest(".").exports)) {
    edit(
      join(folder, types),
      (text) => `/// <reference lib="esnext.disposable" />\n${text}`,
    );
  }
}

function replaceWithResolvers(code) {
  const { name } = Promise_withResolvers;
  const replaced = code.replaceAll("Promise.withResolvers", name);
  if (replaced === code) return code;
  // Before the comment that names the source map, which must stay last.
  return replaced.replace(
    /\/\/# sourceMappingURL=.*\s*$|$/,
    (comment) => `\n${Promise_withResolvers}\n${comment}`,
  );
}

function edit(file, change) {
  fs.writeFileSync(file, change(fs.readFileSync(file, "utf8")));
}
