// Workers that are stuck, slow or killed outside any call.
import { assert, assertEquals, assertMatch } from "@std/assert";
import { sleep, withTimeout } from "@tinyts/utils";
import { captureErrors } from "../_support.ts";
import { moduleOf, testBoth } from "./_workers.ts";

// It blocks and does not loop, since Deno could not stop a loop.
const BLOCKER = moduleOf(`let calls = 0;
  const cell = new Int32Array(new SharedArrayBuffer(4));
  export const count = () => ++calls;
  export function blockLater(ms) {
    setTimeout(() => Atomics.wait(cell, 0, 0, ms));
    return count();
  }`);

testBoth("a worker that is stuck between calls is replaced", async (open) => {
  using errors = captureErrors();
  await using pool = open({ grace: 0 }, BLOCKER);
  await pool.call("blockLater", [8000]);
  await sleep(0.2);
  assertEquals(await pool.call("count", []), 1);
  await pool.shutdownAndWait();
  assertMatch(errors.lines.join(), /blocked by work that an earlier call left/);
});

testBoth("impatient callers get past a stuck worker too", async (open) => {
  using _errors = captureErrors();
  await using pool = open({ grace: 0 }, BLOCKER);
  await pool.call("blockLater", [8000]);
  await sleep(0.2);
  const [stuck] = pool.threads;
  while (stuck.isAlive) {
    const call = withTimeout(0.05, () => pool.call("count", []));
    assert(await call.catch(() => 1) === 1, "the stuck worker was kept");
    await sleep(0.05);
  }
});

testBoth("a blocked worker is kept if no call waits for it", async (open) => {
  await using pool = open({ grace: 0 }, BLOCKER);
  await pool.call("blockLater", [1500]);
  await sleep(2.5);
  assertEquals(await pool.call("count", []), 2);
});
