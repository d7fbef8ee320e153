import assert from "node:assert/strict";
import { WorkerPool } from "@tinyts/utils";

const tasks = new URL("worker_tasks_tsx.ts", import.meta.url);
for (const isolation of ["thread", "process"] as const) {
  const pool = new WorkerPool(tasks, { size: 1, isolation });
  assert.equal(await pool.call("nameOf", [1]), "Green");
  await assert.rejects(pool.call("spin", [], { timeout: 0.02 }), /seconds/);
  assert.equal(await pool.call("hasSpun", []), true);
  await pool.shutdownAndWait();
}
console.log("ok");
