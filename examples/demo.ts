// Hashes every file of a folder on a pool of four, under one time limit, and
// then stops a runaway loop. Usage: deno task demo [folder]
import { readdir } from "node:fs/promises";
import { createReadStream } from "node:fs";
import { createHash } from "node:crypto";
import { join } from "node:path";
import {
  checkInterrupted,
  currentSignal,
  currentThread,
  Executors,
  getTime,
  InterruptedError,
  TimeoutError,
  withSignal,
  withTimeout,
} from "@tinyts/utils";

const folder = Deno.args[0] ?? join(import.meta.dirname!, "..");
const skipped = [".git", "node_modules"];
let hashed = 0;
let unreadable = 0;

function report(path: string, error: unknown): void {
  checkInterrupted(); // an interrupt is no fault of the file
  unreadable++;
  console.error("%s", `cannot read ${path}: ${(error as Error).message}`);
}

async function* files(dir: string): AsyncGenerator<string> {
  const entries = await readdir(dir, { withFileTypes: true })
    .catch((error) => report(dir, error));
  for (const entry of entries ?? []) {
    if (skipped.includes(entry.name)) continue;
    const path = join(dir, entry.name);
    if (entry.isDirectory()) yield* files(path);
    else if (entry.isFile() || entry.isSymbolicLink()) yield path;
  }
}

async function hash(path: string): Promise<void> {
  try {
    const sha = createHash("sha256");
    const bytes = createReadStream(path, { signal: currentSignal() });
    for await (const chunk of bytes) sha.update(chunk);
    hashed++;
    const digest = sha.digest("hex").slice(0, 12);
    console.log("%s", `${currentThread().name}: ${digest} ${path}`);
  } catch (error) {
    report(path, error);
  }
}

async function hashAll(): Promise<void> {
  await using pool = Executors.newThreadPool(4);
  for await (const _ of pool.map(files(folder), hash));
}

// No timer can fire while this runs, and a time limit stops it all the same.
let laps = 0;
function runaway(): void {
  for (;; laps++) checkInterrupted();
}

const ctrlC = new AbortController();
Deno.addSignalListener("SIGINT", () => ctrlC.abort("Ctrl-C"));

const start = getTime();
try {
  await withSignal(ctrlC.signal, () => withTimeout(60, hashAll));
} catch (error) {
  if (!(error instanceof InterruptedError || error instanceof TimeoutError)) {
    throw error;
  }
  console.log(`${error.message}, after ${hashed} files.`);
  Deno.exit(ctrlC.signal.aborted ? 130 : 1);
}
const seconds = (getTime() - start).toFixed(2);
console.log(
  `\nHashed ${hashed} files in ${seconds} s; ${unreadable} unreadable.`,
);

await withTimeout(0.25, runaway).catch((error) => {
  console.log(`Stopped a runaway loop after ${laps} laps: ${error.message}.`);
});
