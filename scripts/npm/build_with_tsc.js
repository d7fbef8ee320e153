// Builds dist/ with nothing but Node, for `npm pack` and git installs.
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { manifest, readJson, root } from "./manifest.js";

function node(...args) {
  execFileSync(process.execPath, args, { stdio: "inherit" });
}

process.chdir(fileURLToPath(root));
fs.rmSync("dist", { recursive: true, force: true });
node("node_modules/typescript/bin/tsc", "-p", "scripts/npm");
node("scripts/npm/finish.js", "dist");

const updated = { ...readJson("package.json"), ...manifest("dist") };
fs.writeFileSync("package.json", JSON.stringify(updated, null, 2) + "\n");
