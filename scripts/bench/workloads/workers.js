import { execFileSync } from "node:child_process";
import process from "node:process";
import { fileURLToPath } from "node:url";

const file = (name) => new URL(`../tasks/${name}.js`, import.meta.url);

// Each of these starts two workers, and gives `{ call(name, arg, signal), close }`.
// Only ours has a `map`.
async function ours() {
  const { WorkerPool } = await import("../ours.js");
  const pool = new WorkerPool(file("ours"), { size: 2 });
  return {
    call: (name, arg, signal) => pool.call(name, [arg], { signal }),
    map: (name, source) => pool.map(name, source),
    close: () => pool.shutdownAndWait(),
  };
}

// tinypool is a fork of piscina, with the same interface.
const piscinaLike = (library) => (concurrentTasksPerWorker) => async () => {
  const { default: Pool } = await import(library);
  const filename = file("plain").href;
  const threads = { minThreads: 2, maxThreads: 2 };
  const pool = new Pool({ filename, ...threads, concurrentTasksPerWorker });
  return {
    call: (name, arg, signal) => pool.run(arg, { name, signal }),
    close: () => pool.destroy(),
  };
};
const piscina = piscinaLike("piscina");
const tinypool = piscinaLike("tinypool");

async function poolifier() {
  const { FixedThreadPool } = await import("poolifier");
  const path = fileURLToPath(file("poolifier"));
  const pool = new FixedThreadPool(2, path);
  return {
    call: (name, arg) => pool.execute(arg, name),
    close: () => pool.destroy(),
  };
}

function contenders(pools, measure) {
  return Object.fromEntries(
    Object.entries(pools).map(([name, open]) => [name, async (size) => {
      const { call, map, close } = await open();
      return { ...measure(call, size, map), close };
    }]),
  );
}

const oneAtATime = {
  ours,
  "piscina (1 task a worker)": piscina(1),
  "tinypool (1 task a worker)": tinypool(1),
};
// tinypool with 1 task a worker, and poolifier with its queue, are slower.
const manyAtATime = {
  ours,
  "piscina (1 task a worker)": piscina(1),
  "piscina (64 tasks a worker)": piscina(64),
  "tinypool (64 tasks a worker)": tinypool(64),
  poolifier,
};

const inputs = (length) => Array.from({ length }, (_, a) => ({ a, b: 1 }));

const allAtOnce = (call, size) => ({
  async run() {
    const results = await Promise.all(inputs(size).map((x) => call("add", x)));
    return results.reduce((total, { sum }) => total + sum, 0);
  },
});

export const workerBurst = {
  title: "`WorkerPool`: 10,000 calls on objects at once, 2 workers",
  size: 10_000,
  goal: 4,
  contenders: contenders(manyAtATime, allAtOnce),
};

export const workerMap = {
  title: "`WorkerPool.map`: 10,000 calls on objects, 2 workers",
  size: 10_000,
  goal: 3,
  contenders: contenders(
    manyAtATime,
    (call, size, map) =>
      map === undefined ? allAtOnce(call, size) : {
        async run() {
          let total = 0;
          for await (const { sum } of map("add", inputs(size))) total += sum;
          return total;
        },
      },
  ),
};

export const workerSerial = {
  title: "One worker call on objects after another",
  size: 3000,
  goal: 1.3,
  contenders: contenders(
    { ...oneAtATime, poolifier },
    (call, size) => ({
      async run() {
        let total = 0;
        for (const x of inputs(size)) total += (await call("add", x)).sum;
        return total;
      },
    }),
  ),
};

export const workerBytes = {
  title: "A 4 MB `Uint8Array` to a worker and back, copied",
  size: 1,
  scales: false,
  goal: 1,
  contenders: contenders({ ...oneAtATime, poolifier }, (call) => {
    const bytes = new Uint8Array(4_000_000).fill(7);
    return { run: async () => (await call("echo", { bytes })).bytes.at(-1) };
  }),
};

export const workerStart = {
  title: "A new process that imports a pool and gets one result",
  size: 1,
  scales: false,
  runs: 10,
  goal: 1,
  contenders: Object.fromEntries(
    ["ours", "piscina", "tinypool", "poolifier"].map((name) => {
      const flags = "Deno" in globalThis ? ["run", "-Aq"] : [];
      const args = [...flags, fileURLToPath(file("first_result")), name];
      // On Deno, tinypool may never answer.
      const limit = { timeout: 5000, killSignal: "SIGKILL" };
      const run = () => Number(execFileSync(process.execPath, args, limit));
      return [name, () => ({ run })];
    }),
  ),
};

const pause = (ms) => new Promise((go) => setTimeout(go, ms));

export const workerCancel = {
  title: "From cancelling two running loops to the next result",
  size: 1,
  scales: false,
  runs: 10,
  goal: 20,
  contenders: contenders(oneAtATime, (call) => {
    let controllers;
    let cells;
    return {
      async prepare() {
        // On Deno the peers' loops outlive their workers. They end here, untimed.
        if (cells) Atomics.store(cells, 1, 1);
        await pause(30);
        cells = new Int32Array(new SharedArrayBuffer(8));
        controllers = [new AbortController(), new AbortController()];
        for (const { signal } of controllers) {
          call("loop", cells, signal).catch(() => {});
        }
        while (Atomics.load(cells, 0) < 2) await pause(5);
      },
      run() {
        for (const controller of controllers) controller.abort();
        return call("square", 12);
      },
    };
  }),
};
