// Imports the pool that is named, prints its first result, and exits.
import process from "node:process";
import { fileURLToPath } from "node:url";

const file = (name) => new URL(`./${name}.js`, import.meta.url);

async function piscinaLike(library) {
  const { default: Pool } = await import(library);
  const threads = { minThreads: 1, maxThreads: 1 };
  return new Pool({ filename: file("plain").href, ...threads })
    .run({ a: 1, b: 2 }, { name: "add" });
}

const firstResults = {
  async ours() {
    const { WorkerPool } = await import("../ours.js");
    return new WorkerPool(file("plain"), { size: 1 })
      .call("add", [{ a: 1, b: 2 }]);
  },
  piscina: () => piscinaLike("piscina"),
  tinypool: () => piscinaLike("tinypool"),
  async poolifier() {
    const { FixedThreadPool } = await import("poolifier");
    return new FixedThreadPool(1, fileURLToPath(file("poolifier")))
      .execute({ a: 1, b: 2 }, "add");
  },
};

console.log((await firstResults[process.argv[2]]()).sum);
process.exit(0);
