// Runs the benchmarks. Usage: deno task bench [--write] [--rounds N]
// [--runtime deno|node26|node] [name of a workload or cost ...]
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { costs } from "./costs.js";
import { median } from "./median.js";
import { tables, writeDocs } from "./report.js";
import { workloads } from "./workloads/mod.js";

const FLAGS = {
  deno: ["run", "-Aq", "--v8-flags=--expose-gc"],
  node26: ["--expose-gc"],
  node: ["--expose-gc"],
};

// A peer that takes this many times as long as another gets one round only.
const FAR_BEHIND = 1.5;

const { values: options, positionals: names } = parseArgs({
  allowPositionals: true,
  options: {
    write: { type: "boolean" },
    rounds: { type: "string", default: "3" },
    runtime: { type: "string", multiple: true, default: Object.keys(FLAGS) },
  },
});
const rounds = Number(options.rounds);
const known = [workloads, costs, FLAGS].flatMap(Object.keys);
const unknown = [...names, ...options.runtime].find((n) => !known.includes(n));
if (unknown) throw new Error(`Unknown name ${unknown}; try ${known.join(" ")}`);
if (!(rounds >= 1)) throw new Error("--rounds must be at least 1");
if (options.write && (names.length > 0 || options.runtime.length < 3)) {
  throw new Error("--write needs every workload and every runtime");
}

process.chdir(fileURLToPath(new URL(".", import.meta.url)));
// The package spells this folder in two ways.
const misspelt = "node_modules/deno-std/data-structures";
if (!fs.existsSync(misspelt)) fs.symlinkSync("data_structures", misspelt);

function measure(runtime, ...args) {
  const { status, stdout, stderr } = spawnSync(
    runtime,
    [...FLAGS[runtime], "measure.js", ...args],
    { encoding: "utf8", timeout: 120_000, killSignal: "SIGKILL" },
  );
  if (status === 0) return JSON.parse(stdout.trim().split("\n").at(-1));
  return { failure: stderr?.match(/.*error.*/i)?.[0] ?? "no result in time" };
}

function measureOurs(runtime, ...args) {
  const result = measure(runtime, ...args);
  if (result.failure) throw new Error(`${args} failed: ${result.failure}`);
  return result;
}

/** Nanoseconds an operation: ours, ours at ten times the size, and each peer's. */
function compare(runtime, name) {
  const { ours: _, ...peers } = workloads[name].contenders;
  const samples = new Map(Object.keys(peers).map((peer) => [peer, []]));
  const [ours, tenfold, failed] = [[], [], []];
  for (let round = 0; round < rounds; round++) {
    ours.push(measureOurs(runtime, name, "ours", 1));
    const best = Math.min(...[...samples.values()].flat().map((r) => r.value));
    for (const [peer, results] of samples) {
      if (results[0]?.value > FAR_BEHIND * best) continue;
      const result = measure(runtime, name, peer, 1);
      if (!result.failure) results.push(result);
      else if (results.length === 0) {
        console.error("%s", `  ${peer} does not run: ${result.failure}`);
        samples.delete(peer);
        failed.push(peer);
      }
    }
    if (round === 0 && workloads[name].scales !== false) {
      tenfold.push(measureOurs(runtime, name, "ours", 10));
    }
  }
  const answers = [ours, ...samples.values()].flat().flatMap((r) => r.answers);
  if (new Set(answers).size !== 1) {
    throw new Error(`The answers to ${name} differ: ${answers}`);
  }
  const middle = (results) => median(results.map((result) => result.value));
  return {
    ours: middle(ours),
    tenfold: tenfold.length > 0 ? middle(tenfold) : undefined,
    peers: [...samples].map(([peer, results]) => [peer, middle(results)])
      .sort((a, b) => a[1] - b[1]),
    failed,
  };
}

const results = options.runtime.map((runtime) => {
  const version = spawnSync(runtime, ["--version"], { encoding: "utf8" })
    .stdout.match(/[\d.]+/)[0];
  const label = `${runtime === "deno" ? "Deno" : "Node"} ${version}`;
  const figures = {};
  for (const name of Object.keys({ ...workloads, ...costs })) {
    if (names.length > 0 && !names.includes(name)) continue;
    figures[name] = name in workloads ? compare(runtime, name) : median(
      Array.from({ length: rounds }, () => measureOurs(runtime, name).value),
    );
    const round = (_, x) => typeof x === "number" ? +x.toPrecision(3) : x;
    console.error(label, name, JSON.stringify(figures[name], round));
  }
  return { label, figures };
});

console.log("%s", tables(results, rounds));
if (options.write) writeDocs(results, rounds);
