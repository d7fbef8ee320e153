import { execFile } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { readJson, root } from "../npm/manifest.js";

export const checkout = fileURLToPath(root);
export const config = readJson("deno.json");
const here = fileURLToPath(new URL(".", import.meta.url));

const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "tinyts-")));
process.on("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));

export function newFolder(name) {
  return fs.mkdtempSync(join(scratch, `${name}-`));
}

/** A new project that holds the programs in consumer/, and has nothing installed. */
export function newConsumer() {
  const folder = newFolder("consumer");
  fs.cpSync(join(here, "consumer"), folder, { recursive: true });
  const packed = join(folder, "words/data/packed.txt.gz");
  fs.writeFileSync(packed, gzipSync("from a .gz file\n"));
  return folder;
}

/** The path of a file in one of this suite's own dependencies. */
export function tool(path) {
  return join(here, "node_modules", path);
}

/** Gives the trimmed stdout of a command, or rejects with all that it printed. */
export function run(cwd, [command, ...args], env = {}) {
  const options = {
    cwd,
    env: { ...process.env, NO_COLOR: "1", ...env },
    timeout: 300_000,
    killSignal: "SIGKILL",
  };
  return new Promise((resolve, reject) => {
    execFile(command, args, options, (error, stdout) => {
      if (error) reject(new Error(`${error.message}\n${stdout}`));
      else resolve(stdout.trim());
    }).stdin.end();
  });
}
