// A workload has a `size`, a `goal` (our speed over the best peer's), and
// `contenders`. A contender takes the size and gives `{ run, close }`, where
// `run()` does `size` operations and gives an answer that all must agree on.
// It may also give `prepare()`, which runs untimed before each `run()`.
// `denoGoal` takes the place of `goal` on Deno.
// `runs` asks for more runs than usual, to warm up and to time.
// A name in brackets is one setting of the peer; its best setting counts.
import * as fs from "node:fs";

/** Every export of every other file here, by its name. */
export const workloads = {};
for (const file of fs.readdirSync(new URL(".", import.meta.url)).sort()) {
  if (file === "mod.js") continue;
  Object.assign(workloads, await import(`./${file}`));
}
