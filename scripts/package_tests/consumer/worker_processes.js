import assert from "node:assert/strict";
import { TimeoutError, withTimeout, WorkerPool } from "@tinyts/utils";

const tasks = new URL("worker_tasks.js", import.meta.url);
const pool = new WorkerPool(tasks, { size: 1, isolation: "process" });

assert.equal(await pool.call("hasSpun", []), false);
const spin = () => pool.call("spin", []);
await assert.rejects(withTimeout(0.5, spin), TimeoutError);
assert.equal(await pool.call("hasSpun", []), true);

// It never checks, so its process is killed, and the next has a new state.
await assert.rejects(pool.call("backtrack", [], { timeout: 0 }), TimeoutError);
assert.equal(await pool.call("hasSpun", []), false);

assert.equal(await pool.shutdownAndWait(), true);
console.log("ok");
