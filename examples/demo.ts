// Hashes every file of a folder on a pool of four, counts primes on all cores,
// stops two runaway loops and names a deadlock. Ctrl-C interrupts whatever is
// going on, and no function is passed a signal. Usage: deno task demo [folder]
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { basename, join } from "node:path";
import {
  availableProcessors,
  checkInterrupted,
  currentSignal,
  Executors,
  KeyedMutex,
  listPaths,
  newThread,
  pause,
  plural,
  taskGroup,
  threadDump,
  threadTimeMode,
  timeOf,
  timeString,
  withTimeout,
  WorkerPool,
} from "@tinyts/utils";
import * as primes from "./primes.ts";

const { println } = threadTimeMode;
const count = (n: number, word: string): string => `${n} ${plural(n, word)}`;
let hashed = 0;
let unreadable = 0;

function report(path: string, error: Error): void {
  checkInterrupted(); // an interrupt is no fault of the file
  unreadable++;
  println(`cannot read ${path}: ${error.message}`);
}

async function* files(folder: string): AsyncGenerator<string> {
  for (const path of await listPaths(folder)) {
    if ([".git", "node_modules"].includes(basename(path))) continue;
    try {
      if ((await Deno.lstat(path)).isDirectory) yield* files(path);
      else if ((await Deno.stat(path)).isFile) yield path;
    } catch (error) {
      report(path, error as Error);
    }
  }
}

async function hash(path: string): Promise<void> {
  const sha = createHash("sha256");
  const bytes = createReadStream(path, { signal: currentSignal() });
  for await (const chunk of bytes) sha.update(chunk);
  hashed++;
  println(sha.digest("hex").slice(0, 12), path);
}

async function hashAll(folder: string): Promise<void> {
  await using pool = Executors.newThreadPool(4);
  const hashOrReport = (path: string) =>
    hash(path).catch((e) => report(path, e));
  for await (const _ of pool.map(files(folder), hashOrReport));
}

async function showDeadlock(): Promise<void> {
  const accounts = new KeyedMutex<string>({ name: "accounts" });
  async function transfer(from: string, to: string): Promise<void> {
    await accounts.withLock(from, async () => {
      await pause(0.001);
      await accounts.withLock(to, () => println(`${from} has paid ${to}.`));
    });
  }
  await using _a = newThread(() => transfer("ann", "bob"), { name: "rent" });
  await using _b = newThread(() => transfer("bob", "ann"), { name: "refund" });
  await pause(0.1);
  println(`Two transfers are stuck.\n\n${await threadDump()}`);
}

async function main(folder: string): Promise<void> {
  const time = await timeOf(() => withTimeout(60, () => hashAll(folder)));
  println(
    `Hashed ${count(hashed, "file")} in ${timeString(time)};`,
    `${unreadable} unreadable.`,
  );

  // No timer can fire while this loop runs, and the limit stops it all the same.
  await withTimeout(0.25, () => primes.countPrimes(Infinity))
    .catch((error) => println(`Stopped a runaway loop: ${error.message}.`));

  const cores = availableProcessors();
  const url = new URL("./primes.ts", import.meta.url);
  await using workers = new WorkerPool<typeof primes>(url);
  const jobs: number[] = Array(2 * cores).fill(1e6);
  const inParallel = () => Array.fromAsync(workers.map("countPrimes", jobs));
  await inParallel(); // starts the workers
  const parallel = await timeOf(inParallel);
  const serial = timeOf(() => jobs.map(primes.countPrimes));
  println(
    `Counted primes in ${timeString(parallel)} on ${count(cores, "worker")}:`,
    `${(serial / parallel).toFixed(1)} times the speed of one thread.`,
  );

  await workers.call("countPrimes", [Infinity], { timeout: 0.25 })
    .catch((error) => println(`Stopped a runaway call: ${error.message}.`));
  println(`${count(workers.threads.length, "worker")} still alive.`);

  await showDeadlock();
}

const ctrlC = new AbortController();
Deno.addSignalListener("SIGINT", () => ctrlC.abort("Ctrl-C"));

const folder = Deno.args[0] ?? join(import.meta.dirname!, "..");
await taskGroup(() => main(folder), { signal: ctrlC.signal }).catch((error) => {
  println(`${error.message}, after ${count(hashed, "file")}.`);
  Deno.exit(ctrlC.signal.aborted ? 130 : 1);
});
