// The npm manifest. Name, version and entry points come from deno.json.
import { readFileSync } from "node:fs";

export const root = new URL("../../", import.meta.url);

/** @param {string} name */
export function readJson(name) {
  return JSON.parse(readFileSync(new URL(name, root), "utf8"));
}

const stemOf = (source) => source.slice("./".length, -".ts".length);

/** The entry points' paths with no extension, such as `timing/mod`. */
export const entryPoints = Object.values(readJson("deno.json").exports)
  .map(stemOf);

/**
 * The fields of package.json that a package built into `folder` needs.
 * @param {string} folder
 */
export function manifest(folder) {
  const { name, version, license, exports } = readJson("deno.json");
  const entries = Object.entries(exports).map(([entry, source]) => {
    const stem = `./${folder}/${stemOf(source)}`;
    // `default` rather than `import`, so that `require` finds it too.
    return [entry, { types: `${stem}.d.ts`, default: `${stem}.js` }];
  });
  return {
    name,
    version,
    license,
    type: "module",
    sideEffects: false,
    // From these on, Node can `require` an ES module. The package tests run on
    // each version named here.
    engines: { node: "^20.19.0 || >=22.12.0", deno: ">=2.5.0" },
    files: [folder],
    exports: Object.fromEntries(entries),
  };
}
