// One measurement, printed as JSON. Usage: measure.js <cost>, or
// measure.js <workload> <contender> <scale>
import process from "node:process";
import { median } from "./median.js";

// Each phase goes on for this long, and for this many runs, at least.
const WARM_UP = { ms: 400, runs: 2 };
const TIMED = { ms: 400, runs: 3 };

async function measure(workload, contender, scale) {
  const size = workload.size * scale;
  const { prepare, run, close } = await workload.contenders[contender](size);
  const answers = new Set();
  async function repeat({ ms, runs }) {
    const times = [];
    const end = performance.now() + ms;
    const least = scale === 1 ? workload.runs ?? runs : 1;
    while (times.length < least || performance.now() < end) {
      await prepare?.();
      const start = performance.now();
      answers.add(await run());
      times.push(performance.now() - start);
    }
    return times;
  }
  await repeat(WARM_UP);
  const value = median(await repeat(TIMED)) * 1e6 / size;
  // Not every peer's pool always closes on Deno.
  await Promise.race([close?.(), new Promise((go) => setTimeout(go, 500))]);
  return { value, answers: [...answers] };
}

const [name, contender, scale] = process.argv.slice(2);
const result = contender === undefined
  ? { value: await (await import("./costs.js")).costs[name].measure() }
  : await measure(
    (await import("./workloads/mod.js")).workloads[name],
    contender,
    Number(scale),
  );
console.log(JSON.stringify(result));
process.exit(0);
