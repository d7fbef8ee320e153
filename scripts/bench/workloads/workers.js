import { fileURLToPath } from "node:url";

const file = (name) => new URL(`../tasks/${name}.js`, import.meta.url);

// Each of these starts two workers, and gives `{ call(name, arg, signal), close }`.
async function ours() {
  const { WorkerPool } = await import("../ours.js");
  const pool = new WorkerPool(file("ours"), { size: 2 });
  return {
    call: (name, arg, signal) => pool.call(name, [arg], { signal }),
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
      const { call, close } = await open();
      return { ...measure(call, size), close };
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

const allAtOnce = (name, argument) => (call, size) => ({
  async run() {
    const calls = Array.from(
      { length: size },
      (_, i) => call(name, argument(i)),
    );
    return (await Promise.all(calls)).reduce((a, b) => a + (b.sum ?? b), 0);
  },
});

export const workerBurst = {
  title: "`WorkerPool`: 10,000 small calls at once, 2 workers",
  size: 10_000,
  goal: 3,
  contenders: contenders(manyAtATime, allAtOnce("square", (i) => i)),
};

export const workerObjects = {
  title: "The same with objects as argument and result",
  size: 10_000,
  contenders: contenders(manyAtATime, allAtOnce("add", (a) => ({ a, b: 1 }))),
};

export const workerSerial = {
  title: "One worker call after another",
  size: 3000,
  goal: 1,
  contenders: contenders(
    { ...oneAtATime, poolifier },
    (call, size) => ({
      async run() {
        let total = 0;
        for (let i = 0; i < size; i++) total += await call("square", i);
        return total;
      },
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
