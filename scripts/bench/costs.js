// Figures that are no workload. Each is measured in a process of its own.
import process from "node:process";
import { median } from "./median.js";

const ours = () => import("./ours.js");

async function perCheck(inScope) {
  const lib = await ours();
  const { checkInterrupted } = lib;
  const count = 3_000_000;
  function time() {
    const start = performance.now();
    for (let i = 0; i < count; i++) checkInterrupted();
    return (performance.now() - start) * 1e6 / count;
  }
  return inScope(lib, () => median(Array.from({ length: 7 }, time)));
}

async function heapUsed() {
  await new Promise((go) => setTimeout(go, 50));
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

export const costs = {
  check: {
    title: "`checkInterrupted()` in a thread",
    unit: "ns",
    measure: () => perCheck((lib, code) => lib.newThread(code).join()),
  },
  checkWithLimit: {
    title: "`checkInterrupted()` under a time limit",
    unit: "ns",
    measure: () => perCheck((lib, code) => lib.withTimeout(600, code)),
  },
  threadMemory: {
    title: "Heap for each of 100,000 sleeping threads",
    unit: "bytes",
    async measure() {
      const { newThread, sleep } = await ours();
      const before = await heapUsed();
      const threads = Array.from(
        { length: 100_000 },
        () => newThread(() => sleep(600)),
      );
      return (await heapUsed() - before) / threads.length;
    },
  },
  dump: {
    title: "Taking and drawing a dump of 100,000 waiting threads",
    unit: "ms",
    async measure() {
      const { CountDownLatch, newThread, pause, threadDump } = await ours();
      const latch = new CountDownLatch(1);
      for (let i = 0; i < 100_000; i++) {
        newThread(async () => await latch.await());
      }
      await pause(0.1);
      const start = performance.now();
      String(await threadDump());
      const ms = performance.now() - start;
      latch.countDown();
      return ms;
    },
  },
  speedUp: {
    title: "Speed-up of CPU-bound work on two workers",
    unit: "times",
    async measure() {
      const { timeOf, WorkerPool } = await ours();
      const { countPrimes } = await import("./tasks/plain.js");
      const url = new URL("./tasks/ours.js", import.meta.url);
      const pool = new WorkerPool(url, { size: 2 });
      const jobs = Array(8).fill(1_000_000);
      const parallel = () =>
        Promise.all(jobs.map((n) => pool.call("countPrimes", [n])));
      const serial = () => jobs.map((n) => countPrimes(n));
      serial();
      await parallel();
      return timeOf(serial) / await timeOf(parallel);
    },
  },
  importTime: {
    title: "Importing `@tinyts/utils`",
    unit: "ms",
    measure: () => timeImport("../../dist/mod.js"),
  },
  importPeers: {
    title: "Importing p-limit, p-timeout, async-mutex and piscina",
    unit: "ms",
    measure: () => timeImport("p-limit", "p-timeout", "async-mutex", "piscina"),
  },
  importThreads: {
    title: "Importing `@tinyts/utils/threads`",
    unit: "ms",
    measure: () => timeImport("../../dist/threads/mod.js"),
  },
};

async function timeImport(...specifiers) {
  const start = performance.now();
  await Promise.all(specifiers.map((specifier) => import(specifier)));
  return performance.now() - start;
}
