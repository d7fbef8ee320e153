// Builds dist/ with nothing but Node, for `npm pack` and git installs.
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { init, parse } from "es-module-lexer";
import { build } from "esbuild";
import { finish } from "./finish.js";
import { manifest, readJson, root } from "./manifest.js";

process.chdir(fileURLToPath(root));
fs.rmSync("dist", { recursive: true, force: true });
execFileSync(
  process.execPath,
  ["node_modules/typescript/bin/tsc", "-p", "scripts/npm"],
  { stdio: "inherit" },
);
fs.rmSync("dist/scripts", { recursive: true });

// Points each `@std/*` import at a copy in dist/_std.
await init();
const helpers = new Set();
for (const name of fs.readdirSync("dist", { recursive: true })) {
  if (!name.endsWith(".js")) continue;
  const file = join("dist", name);
  let code = fs.readFileSync(file, "utf8");
  for (const { specifier, start, end } of parse(code)[0].toReversed()) {
    if (!specifier?.startsWith("@std/")) continue;
    const helper = specifier.slice("@std/".length);
    helpers.add(helper);
    const path = relative(dirname(file), `dist/_std/${helper}.js`);
    code = code.slice(0, start) + path.replaceAll(sep, "/") + code.slice(end);
  }
  fs.writeFileSync(file, code);
}

await build({
  entryPoints: [...helpers].map((helper) => ({
    in: `deno-std/${helper.replaceAll("-", "_")}.js`,
    out: helper,
  })),
  outdir: "dist/_std",
  bundle: true,
  format: "esm",
  banner: { js: "// Copyright 2018-2026 the Deno authors. MIT license." },
});
finish("dist", "dist/_std");

const updated = { ...readJson("package.json"), ...manifest("dist") };
fs.writeFileSync("package.json", JSON.stringify(updated, null, 2) + "\n");
