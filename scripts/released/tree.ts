// Builds a checkout of the release whose library is today's.
import { execFile } from "node:child_process";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";

const MANIFESTS = ["deno.json", "deno.lock", "package.json"];

/** Gives a command's stdout, or rejects with its stderr. */
export async function output(cwd: string, command: string, ...args: string[]) {
  const options = { cwd, maxBuffer: Infinity };
  return (await promisify(execFile)(command, args, options)).stdout;
}

export function configOf(root: string) {
  return JSON.parse(fs.readFileSync(join(root, "deno.json"), "utf8"));
}

export function filesIn(root: string, folder = ""): string[] {
  return fs.readdirSync(join(root, folder), { withFileTypes: true })
    .filter((entry) => entry.name !== "node_modules")
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? filesIn(root, path) : [path];
    }).sort();
}

export function hasCommit(commit: string): Promise<boolean> {
  return output(".", "git", "cat-file", "-e", commit)
    .then(() => true, () => false);
}

export async function checkOut(commit: string, tree: string) {
  fs.rmSync(tree, { recursive: true, force: true });
  fs.mkdirSync(tree, { recursive: true });
  await output(".", "git", "archive", `--output=${tree}/all.tar`, commit);
  await output(tree, "tar", "-xf", "all.tar");
  fs.rmSync(join(tree, "all.tar"));
}

/**
 * Puts today's library in the place of the one in `tree`. The examples in the
 * doc comments of `x.ts` stay behind, in `x.md`.
 */
export function swapLibrary(tree: string) {
  const old = libraryOf(tree);
  const examples = filesIn(tree)
    .filter((file) => file.endsWith(".ts") && old.includes(file.split("/")[0]!))
    .map((file) => ({
      page: join(tree, file.replace(/\.ts$/, ".md")),
      blocks: examplesIn(fs.readFileSync(join(tree, file), "utf8")),
    }));
  for (const path of [...old, "scripts/std"]) {
    fs.rmSync(join(tree, path), { recursive: true });
  }
  for (const path of [...libraryOf("."), "scripts/std", ...MANIFESTS]) {
    fs.cpSync(path, join(tree, path), { recursive: true });
  }
  for (const { page, blocks } of examples) {
    if (blocks.length === 0) continue;
    fs.mkdirSync(dirname(page), { recursive: true });
    fs.writeFileSync(page, blocks.join("\n\n"));
  }
}

/** The published folders and modules. */
function libraryOf(root: string): string[] {
  return configOf(root).publish.include
    .filter((path: string) => !/\.(json|md)$|^LICENSE$/.test(path));
}

function examplesIn(source: string): string[] {
  return (source.match(/^ *\* ```ts[^]*?^ *\* ```$/gm) ?? [])
    .map((block) => block.replace(/^ *\* ?/gm, ""));
}
