import process from "node:process";
import { setEnvironmentData } from "node:worker_threads";
import { assert, assertEquals, assertGreater } from "@std/assert";
import { FastRandom, sleep, withTimeout } from "@tinyts/utils";
import { MORE, newCells, newLog, newPool } from "./_workers.ts";

const CALLS = 6000;
const KILL_EVERY = 600;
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

Deno.test(`interrupts, timeouts and crashes lose and repeat no call (seed ${SEED})`, async () => {
  await using pool = newPool({ size: 3, grace: 0.2 });
  const runs = newCells(CALLS);
  setEnvironmentData("runs", runs);
  await stress(pool, "act", actions, () => runs);
});

Deno.test(`nor do they with child processes, which are killed too (seed ${SEED})`, async () => {
  using log = newLog();
  const options = { size: 3, grace: 0.2, isolation: "process", env: log.env };
  await using pool = newPool(options, MORE);
  // From outside, so at any point of the protocol.
  const killOne = () =>
    pool.call("pid", []).then((pid) => process.kill(pid, "SIGKILL"))
      .catch(() => {});
  const countRuns = () => {
    const runs = Array(CALLS).fill(0);
    for (const id of log.lines()) runs[id]++;
    return runs;
  };
  const more = [...actions, ["kill", 3, "IllegalStateError"]];
  await stress(pool, "logAndAct", more, countRuns, killOne);
});

async function stress(pool, name, actions, countRuns, killOne = undefined) {
  const random = new FastRandom(SEED);
  const deck = actions.flatMap((action) => Array(action[1]).fill(action));
  const controllers = [];
  const calls = [];

  async function call(id, [action, , expected]) {
    const controller = random.nextInt(8) === 0 ? new AbortController() : null;
    if (controller) controllers.push(controller);
    const timeout = expected === "TimeoutError" ? 0.002 : Infinity;
    const options = { timeout, signal: controller?.signal };
    const args = random.nextInt(10) ? [id, action] : [id, action, {}];
    let killed = false;
    const outcome = await pool.call(name, args, options).catch((error) => {
      killed = action !== "kill" && error.message.includes("killed by");
      return error.name;
    });
    const interrupted = outcome === "AbortError" && controller?.signal.aborted;
    if (!interrupted && !killed) {
      assertEquals(outcome, expected === "id" ? id : expected);
    }
    return { action, interrupted, killed };
  }

  for (let id = 0; id < CALLS; id++) {
    calls.push(call(id, deck[random.nextInt(deck.length)]));
    if (id % KILL_EVERY === KILL_EVERY / 2) killOne?.();
    if (random.nextInt(100) === 0) await sleep(random.nextDouble() * 0.03);
    if (random.nextInt(16) === 0 && controllers.length > 0) {
      controllers.at(-1 - random.nextInt(Math.min(controllers.length, 30)))
        .abort();
    }
  }
  const results = await withTimeout(200, () => Promise.all(calls));
  assert(await pool.shutdownAndWait(60));
  const runs = countRuns();
  for (const [id, { action, interrupted, killed }] of results.entries()) {
    const ranRight = runs[id] === 1 ||
      ((interrupted || killed) && runs[id] === 0);
    assert(ranRight, `call ${id} (${action}) ran ${runs[id]} times`);
  }
  assertGreater(results.filter((result) => result.interrupted).length, 0);
  // A kill costs at most the one call that its child had claimed.
  const victims = results.filter((result) => result.killed);
  assert(victims.length <= (killOne ? CALLS / KILL_EVERY : 0));
}
