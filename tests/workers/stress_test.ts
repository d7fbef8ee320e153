import process from "node:process";
import { setEnvironmentData } from "node:worker_threads";
import { assert, assertEquals, assertGreater } from "@std/assert";
import { FastRandom, sleep, withTimeout } from "@tinyts/utils";
import { newCells, newPool } from "./_workers.ts";

const CALLS = 6000;
const SEED = Number(process.env.STRESS_SEED ?? 1);

// What a call does, how often, and what it gives if it is not interrupted.
const actions = [
  ["return", 3000, "id"],
  ["sleep", 60, "id"],
  ["busy", 40, "id"],
  ["throw", 100, "RangeError"],
  ["loop", 40, "TimeoutError"],
  ["hang", 2, "TimeoutError"],
  ["exit", 2, "IllegalStateError"],
  ["timer", 2, "TypeError"],
];
const deck = actions.flatMap((action) => Array(action[1]).fill(action));

Deno.test(`interrupts, timeouts and crashes lose and repeat no call (seed ${SEED})`, async () => {
  const random = new FastRandom(SEED);
  await using pool = newPool({ size: 3, grace: 0.2 });
  const runs = newCells(CALLS);
  setEnvironmentData("runs", runs);
  const controllers = [];
  const calls = [];

  async function call(id, [action, , expected]) {
    const controller = random.nextInt(8) === 0 ? new AbortController() : null;
    if (controller) controllers.push(controller);
    const timeout = expected === "TimeoutError" ? 0.002 : Infinity;
    const options = { timeout, signal: controller?.signal };
    const args = random.nextInt(10) ? [id, action] : [id, action, {}];
    const outcome = await pool.call("act", args, options)
      .catch((error) => error.name);
    const interrupted = outcome === "AbortError" && controller?.signal.aborted;
    if (!interrupted) assertEquals(outcome, expected === "id" ? id : expected);
    return { action, interrupted };
  }

  for (let id = 0; id < CALLS; id++) {
    calls.push(call(id, deck[random.nextInt(deck.length)]));
    if (random.nextInt(100) === 0) await sleep(random.nextDouble() * 0.03);
    if (random.nextInt(16) === 0 && controllers.length > 0) {
      controllers.at(-1 - random.nextInt(Math.min(controllers.length, 30)))
        .abort();
    }
  }
  const results = await withTimeout(200, () => Promise.all(calls));
  assert(await pool.shutdownAndWait(60));
  for (const [id, { action, interrupted }] of results.entries()) {
    const ranRight = runs[id] === 1 || (interrupted && runs[id] === 0);
    assert(ranRight, `call ${id} (${action}) ran ${runs[id]} times`);
  }
  assertGreater(results.filter((result) => result.interrupted).length, 0);
});
