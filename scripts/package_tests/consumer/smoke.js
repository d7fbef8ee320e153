// Imports each path that users rely on, and goes through each of the std helpers
// that the library uses.
import assert from "node:assert/strict";
import {
  BlockingQueue,
  currentThread,
  Executors,
  InterruptedError,
  interruptibly,
  newThread,
  printf,
  printout,
  sleep,
  TimeoutError,
  withTimeout,
} from "@tinyts/utils";

// Written out: a list read from the manifest would not miss a path that is gone.
const PATHS = {
  lang: "Option",
  assertions: "requireState",
  control: "checkInterrupted",
  text: "plural",
  util: "FastRandom",
  collection: "LazyList",
  timing: "sleep",
  sync: "Semaphore",
  workers: "WorkerPool",
  threads: "WorkerPool",
  io: "readAll",
};
const root = await import("@tinyts/utils");
for (const [path, name] of Object.entries(PATHS)) {
  const area = await import(`@tinyts/utils/${path}`);
  assert.ok(area[name], `${path} lacks ${name}`);
  assert.equal(area[name], root[name], path);
}

// The root does not export this one.
const { parseXml } = await import("@tinyts/utils/xml");
assert.equal(parseXml("<a>1 &lt; 2</a>").root.text, "1 < 2");

const never = () => new Promise(() => {});

assert.equal(await sleep(0.001), true);
await assert.rejects(withTimeout(0.01, never), TimeoutError);

const stuck = newThread(() => interruptibly(never));
assert.equal(await stuck.joined(0.01), false);
stuck.interrupt();
await assert.rejects(stuck.join(), InterruptedError);

const queue = new BlockingQueue(1);
const taker = newThread(
  async () => [await queue.take(), currentThread().name],
  { name: "taker" },
);
await queue.put("item");
assert.deepEqual(await taker.join(), ["item", "taker"]);

const pool = Executors.newThreadPool(2);
const squares = [];
for await (const n of pool.map([1, 2, 3], (n) => n * n)) squares.push(n);
assert.deepEqual(squares, [1, 4, 9]);
assert.equal(await pool.shutdownAndWait(), true);

assert.equal(printout(() => printf("%5.2f|%s", Math.PI, "pi")), " 3.14|pi");

console.log("ok");
