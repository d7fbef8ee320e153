import process from "node:process";
import { assert, assertEquals } from "@std/assert";
import { ignoreWarning } from "@tinyts/utils";
import { isDeno } from "../_process.ts";
import { simulate } from "./_simulate.ts";

const first = Number(process.env.SIMULATION_SEED ?? 1);
const count = Number(process.env.SIMULATION_COUNT ?? 6000);

// If one of these is never reached, the programs have lost their teeth.
const situations = [
  "a barrier was passed",
  "a burst",
  "a busy pool shrank",
  "a call stopped its other tasks",
  "a call waited for its interrupted tasks",
  "a failure was reported",
  "a group refused a task",
  "a latch was passed",
  "a limit expired",
  "a lock was taken",
  "a map was completed",
  "a map was stopped",
  "a paused queue was resumed",
  "a permit was acquired",
  "a pool became idle",
  "a rate was limited",
  "a run lost its callers",
  "a run was shared",
  "a start was staggered",
  "a task ran",
  "a task was dropped",
  "a task was overtaken",
  "a task was refused",
  "a task was repeated",
  "a value was kept",
  "a wait timed out",
  "a wait was interrupted",
  "an attempt was retried",
  "an item was taken",
  "completions were read to the end",
  "guards were nested",
];

// The programs leave work behind in interrupted scopes on purpose.
ignoreWarning("STALE_SCOPE");

Deno.test(`${count} random programs from seed ${first} keep the rules`, async () => {
  assert(
    Number.isSafeInteger(first) && Number.isSafeInteger(count) && count > 0,
    "SIMULATION_SEED must be an integer, and SIMULATION_COUNT a positive one",
  );
  const { tally, seed, faults, trace } = await simulate(first, count);
  if (faults !== undefined) {
    const command = isDeno
      ? "deno test -A --no-check tests/simulation"
      : "node scripts/test_on_node.js simulation";
    throw new Error([
      `Seed ${seed} has a fault: ${faults[0]}`,
      ...trace,
      `Replay: SIMULATION_SEED=${seed} SIMULATION_COUNT=1 ${command}`,
    ].join("\n"));
  }
  if (count >= 1000) assertEquals(Object.keys(tally).sort(), situations);
});
