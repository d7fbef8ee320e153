import assert from "node:assert/strict";
import { TimeoutError, withTimeout, WorkerPool } from "@tinyts/utils";

const tasks = new URL("worker_tasks.js", import.meta.url);
const pool = new WorkerPool(tasks, { size: 1, grace: 60 });

assert.equal(await pool.call("hasSpun", []), false);
const [worker] = pool.threads;
await assert.rejects(pool.call("spin", [], { timeout: 0.02 }), TimeoutError);
assert.equal(await pool.call("hasSpun", []), true);

// This limit is the caller's, so its interrupt has to cross threads.
const spin = () => pool.call("spin", []);
await assert.rejects(withTimeout(0.1, spin), TimeoutError);
assert.equal(await pool.call("hasSpun", []), true);
assert.equal(pool.threads[0], worker);

assert.equal(await pool.shutdownAndWait(), true);
console.log("ok");
