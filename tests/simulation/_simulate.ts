// Runs random programs on a fake clock. See docs/design.md.
import process from "node:process";
import { setImmediate } from "node:timers";
import FakeTimers from "@sinonjs/fake-timers";
import { addBarrier } from "./_barrier.ts";
import { addConcurrentMaps } from "./_concurrent_maps.ts";
import { addCombinators, addTaskGroup } from "./_groups.ts";
import { addLatch } from "./_latch.ts";
import { addKeyedMutex, addMutex } from "./_locks.ts";
import { addPool } from "./_pool.ts";
import { addQueue } from "./_queue.ts";
import { addRateLimiter } from "./_rate_limiter.ts";
import { addRetry } from "./_retry.ts";
import { ScopeModel } from "./_scope_model.ts";
import { addScopes, disturbances, upsetSoon } from "./_scopes.ts";
import { addSemaphore } from "./_semaphore.ts";
import { addSingleFlight } from "./_single_flight.ts";
import { addThreads, startThread } from "./_threads.ts";
import { addTimer } from "./_timer.ts";
import { Failure, World } from "./_world.ts";

// Each adds its subject to a world, and gives the steps that use it.
const parts = [
  addSemaphore,
  addMutex,
  addKeyedMutex,
  addRateLimiter,
  addQueue,
  addLatch,
  addBarrier,
  addPool,
  addTimer,
  addTaskGroup,
  addCombinators,
  addConcurrentMaps,
  addRetry,
  addSingleFlight,
];

/**
 * Runs the programs of `count` seeds from `first` on, and stops at the first
 * that has a fault. Gives `{ tally }`, with its `seed`, `faults` and `trace`.
 */
export async function simulate(first, count) {
  const tally = {};
  let world;
  using sandbox = newSandbox(() => world);
  for (let seed = first; seed < first + count; seed++) {
    sandbox.clock.reset();
    world = new World(seed, sandbox.clock, tally);
    await runProgram(world);
    const { faults, trace } = world;
    if (faults.length > 0) return { tally, seed, faults, trace };
  }
  return { tally };
}

async function runProgram(world) {
  // A few parts at a time, so that their steps meet often.
  const some = (choices, share) => choices.filter(() => world.chance(share));
  world.steps.push(
    ...some([...addScopes(world), ...addThreads(), ...disturbances], 0.6),
    ...[world.pick(parts), ...some(parts, 0.2)].flatMap((add) => add(world)),
  );
  world.stepsLeft = 10 + world.below(40);
  const main = new ScopeModel(world, "main", undefined);
  for (let i = 1 + world.below(4); i > 0; i--) startThread(world, main);

  await rest(world);
  for (let seconds = 1 + world.below(6); seconds > 0; seconds--) {
    if (world.chance(0.3)) world.upset();
    if (world.chance(0.3)) upsetSoon(world);
    world.spin();
    await rest(world);
  }

  world.log("the program winds down");
  world.stepsLeft = 0;
  for (const release of world.releases) release();
  await rest(world);
  // A timer that outlasts all the waits is a leak, so time stops with them.
  while (world.pending > 0 && world.now < 1000) {
    if (world.clock.countTimers() > 0) world.advance(world.clock.next);
    else if (world.lastResorts.length > 0) world.lastResorts.pop()();
    else break;
    await rest(world);
  }
  for (const check of world.atEnd) await check();
  world.check(world.clock.countTimers() === 0, "a timer is left");
}

/** Lets the event loop turn until a whole turn has passed with no activity. */
async function rest(world) {
  let before;
  do {
    before = world.activity;
    world.clock.tick(0);
    await new Promise((resolve) => setImmediate(resolve));
  } while (world.activity !== before);
  world.checkRest();
}

/** Fakes the clock, and makes faults of what would reach stderr or the process. */
function newSandbox(currentWorld) {
  const clock = FakeTimers.install({
    toFake: ["setTimeout", "clearTimeout", "performance"],
    shouldClearNativeTimers: true,
  });
  const { error: writeError } = console;
  console.error = (...values) => {
    const error = values.at(-1);
    if (error instanceof Failure) error.reports++;
    else {
      const isExcused = currentWorld().reportable.some((test) => test(error));
      currentWorld().check(isExcused, `reported ${error}`);
    }
  };
  const event = "unhandledRejection";
  const listeners = process.listeners(event);
  process.removeAllListeners(event).on(event, (error) => {
    currentWorld().check(false, `unhandled rejection: ${error}`);
  });
  // Stack traces would take a third of the time.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  return {
    clock,
    [Symbol.dispose]() {
      Error.stackTraceLimit = stackTraceLimit;
      process.removeAllListeners(event);
      for (const listener of listeners) process.on(event, listener);
      console.error = writeError;
      clock.uninstall();
    },
  };
}
