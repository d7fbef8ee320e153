// A Rollup plugin that inlines the `@std/*` helpers.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** dnt has put its copies in `deps`. Those of tsc's route come from `deno-std`. */
export function isStd(id) {
  return /[\\/](deps[\\/]jsr\.io[\\/]@std|node_modules[\\/]deno-std)[\\/]/
    .test(id);
}

export function stdHelpers() {
  const { resolve } = createRequire(import.meta.url);
  return {
    name: "std helpers",
    resolveId(specifier) {
      if (!specifier.startsWith("@std/")) return null;
      const helper = specifier.slice("@std/".length).replaceAll("-", "_");
      return resolve(`deno-std/${helper}.js`);
    },
    load(id) {
      if (!isStd(id)) return null;
      const code = withoutAlias(readFileSync(id, "utf8"));
      return { code, map: { mappings: "" } };
    },
    banner: ({ moduleIds }) =>
      moduleIds.some(isStd)
        ? "// Includes parts of @std. Copyright 2018-2026 the Deno authors. MIT license."
        : "",
  };
}

// `deno-std` was compiled to say `_a = Deque;`, a statement which would keep that
// class in every user's bundle.
function withoutAlias(code) {
  const [statement, name] = code.match(/^_a = (\w+);$/m) ?? [];
  if (statement === undefined) return code;
  return code.replace(statement, "").replace("var _a;", "")
    .replace(/\b_a\b/g, name);
}
