// Runs random programs to their end, and compares the deadlocks that dumps name
// on the way with the waits that really never end.
import { assert, assertEquals, assertGreater } from "@std/assert";
import * as lib from "@tinyts/utils";
import { fakeClock, turn } from "../_support.ts";

const PROGRAMS = 250;

function startProgram(random) {
  const pick = (choices) => lib.pickOne(choices, random);
  const mutexes = ["a", "b"].map((
    name,
  ) => [`Mutex "${name}"`, new lib.Mutex({ name })]);
  const keyed = new lib.KeyedMutex();
  const semaphore = new lib.Semaphore(2);
  const pool = lib.Executors.newThreadPool(pick([1, 2]), { name: "p" });
  const threads = [];
  const pending = new Set();

  /** Follows one wait. `start` gets the function that says it has ended. */
  async function waitOn(on, start) {
    const wait = { on };
    const end = () => pending.delete(wait);
    pending.add(wait);
    try {
      await start(end);
    } finally {
      end();
    }
  }
  const held = (on, hold, inner) =>
    waitOn(on, (end) => hold(() => (end(), inner())));

  const steps = [
    (inner) => {
      const [on, mutex] = pick(mutexes);
      return held(on, (code) => mutex.withLock(code), inner);
    },
    (inner) => {
      const key = pick([1, 2]);
      return held(
        `KeyedMutex key ${key}`,
        (code) => keyed.withLock(key, code),
        inner,
      );
    },
    (inner) => held("Semaphore", (code) => semaphore.withPermit(code), inner),
    (inner) => held('pool "p"', (code) => pool.submit(code), inner),
    () => {
      const other = pick(
        threads.filter((each) => each !== lib.currentThread()),
      );
      return waitOn(`thread "${other.name}"`, () => other.join());
    },
    (inner) => lib.withTimeout(pick([2, 6]), inner).catch(() => {}),
    (inner) => lib.all([inner, inner]),
    (inner) => lib.race([inner, () => lib.pause(4)]),
  ];
  // What `lock()` gives is its task's, so it is not followed into branches of that.
  const eitherOr = random.nextBoolean()
    ? [async (inner) => {
      const [on, mutex] = pick(mutexes);
      let lock;
      await waitOn(on, async () => lock = await mutex.lock());
      using _ = lock;
      await inner();
    }]
    : [
      (inner) => Promise.allSettled([inner(), inner()]),
      (inner) => void inner().catch(() => {}),
    ];

  async function run(depth) {
    // Half of the time, it waits for something that the library cannot see.
    const seconds = random.nextInt(3);
    if (random.nextBoolean()) await lib.pause(seconds);
    else await new Promise((go) => setTimeout(go, 1000 * seconds));
    if (depth > 0) await pick([...steps, ...eitherOr])(() => run(depth - 1));
    await lib.pause(random.nextInt(2));
  }
  for (const name of ["t1", "t2", "t3", "t4"]) {
    threads.push(lib.newThread(() => run(3).catch(() => {}), { name }));
  }
  return pending;
}

Deno.test("deadlocks are named exactly when something never ends", async () => {
  using clock = fakeClock();
  let deadlocked = 0;
  for (let seed = 1; seed <= PROGRAMS; seed++) {
    let pending;
    const program = lib.newThread(() => {
      pending = startProgram(new lib.FastRandom(seed));
      return lib.sleep(Infinity);
    });
    const named = [];
    let dump;
    do {
      await clock.tick(1);
      dump = await lib.threadDump();
      for (const { on } of dump.deadlocks.flat()) {
        const waits = [...pending].filter((wait) => wait.on === on);
        named.push({ waits, dump });
      }
    } while (clock.timers > 0);
    for (const { waits, dump } of named) {
      assert(
        waits.some((wait) => pending.has(wait)),
        `Seed ${seed} ended:\n${dump}`,
      );
    }
    assertEquals(
      dump.deadlocks.length > 0,
      pending.size > 0,
      `Seed ${seed}:\n${dump}`,
    );
    if (pending.size > 0) deadlocked++;
    program.interrupt();
    await clock.runAll();
    await turn();
  }
  assertGreater(deadlocked, PROGRAMS / 10);
  assertGreater(PROGRAMS - deadlocked, PROGRAMS / 10);
});
