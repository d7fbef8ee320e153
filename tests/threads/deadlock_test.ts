// Real programs, each in a process that ends when the event loop runs dry.
import { assertEquals, assertMatch, assertStringIncludes } from "@std/assert";
import { outputOf, runProgram } from "../_process.ts";

const PRELUDE = `
  import * as lib from "@tinyts/utils";
  const { BlockingQueue, Executors, Mutex, newThread, pause, Semaphore } = lib;
  const mutex = new Mutex({ name: "m" });
  const never = new Promise(() => {});
  const ignore = () => {};
  // Each of these pauses lets a program's own shorter one end.
  async function settle() { for (let i = 0; i < 10; i++) await pause(0.002); }
  // What is garbage may be missing from a dump.
  const keep = (object) => (globalThis.kept ??= []).push(object) && object;`;

const TRANSFERS = `
  const accounts = new lib.KeyedMutex({ name: "accounts" });
  async function transfer(from, to) {
    await accounts.withLock(from, async () => {
      await pause(0.001);
      await accounts.withLock(to, ignore);
    });
  }`;

// Each has the program, the waits of its cycle, and a function that it must name.
const DEADLOCKS = {
  "five dining philosophers": [
    `const forks = [0, 1, 2, 3, 4].map((i) => new Mutex({ name: "fork " + i }));
    const seated = new lib.CountDownLatch(5);
    async function dine(i) {
      await forks[i].lock();
      await seated.countDownAndWait();
      await forks[(i + 1) % 5].lock();
    }
    forks.forEach((_, i) => newThread(() => dine(i)));`,
    [0, 1, 2, 3, 4].map((i) => `Mutex "fork ${i}"`),
    "dine",
  ],
  "two transfers in opposite orders": [
    `${TRANSFERS} transfer("a", "b"); transfer("b", "a");`,
    ["a", "b"].map((key) => `KeyedMutex "accounts" key "${key}"`),
    "transfer",
  ],
  "a lock taken twice": [
    `const save = () => mutex.withLock(ignore);
    async function update() { await mutex.withLock(save); }
    update();`,
    ['Mutex "m"'],
    "update",
  ],
  "a permit taken twice, through a shield and a signal": [
    `const one = keep(new Semaphore(1));
    const { signal } = new AbortController();
    async function inner() { await lib.interruptibly(() => one.withPermit(ignore)); }
    one.withPermit(() => lib.uninterruptibly(() => lib.withSignal(signal, inner)));`,
    ["Semaphore"],
    "inner",
  ],
  "a pool of one whose task awaits its subtask": [
    `const pool = keep(Executors.newThreadPool(1, { name: "db" }));
    pool.run(async function parent() { await pool.submit(ignore); });`,
    ['pool "db"'],
    "parent",
  ],
  "a pool of one whose task reads its own map": [
    `const pool = keep(Executors.newThreadPool(1, { name: "db" }));
    pool.run(async function parent() { for await (const _ of pool.map([1], ignore)); });`,
    ["map", 'pool "db"'],
    "parent",
  ],
  "a holder that reads asCompleted, whose calls need its lock": [
    `const save = () => mutex.withLock(ignore);
    mutex.withLock(async function saveAll() {
      for await (const _ of lib.asCompleted([1, 2, 3], save, { concurrency: 2 }));
    });`,
    ['Mutex "m"', "asCompleted"],
    "saveAll",
  ],
  "a lock taken twice in a shared run": [
    `keep(lib.singleFlight(async function load() { await mutex.lock(); await mutex.lock(); }))();`,
    ['Mutex "m"'],
    "load",
  ],
  "two transfers before thousands of busy keys": [
    `${TRANSFERS} transfer("a", "b"); transfer("b", "a");
    await settle();
    for (let i = 0; i < 4000; i++) {
      const key = String(i).replace(/./g, (digit) => "klmnopqrst"[digit]);
      for (let j = 0; j < 2; j++) accounts.withLock(key, () => never);
    }`,
    ["a", "b"].map((key) => `KeyedMutex "accounts" key "${key}"`),
    "transfer",
  ],
  "a group of one whose task awaits another": [
    `lib.taskGroup((group) => {
      keep(group).spawn(async function parent() { await group.spawn(ignore); });
    }, { concurrency: 1 });`,
    ["group"],
    "parent",
  ],
  "two threads that join each other": [
    `async function waitFor(name) { await threads[name].join(); }
    const threads = {
      a: newThread(() => waitFor("b"), { name: "a" }),
      b: newThread(() => waitFor("a"), { name: "b" }),
    };`,
    ['thread "a"', 'thread "b"'],
    "waitFor",
  ],
};

for (const [name, [program, waits, inStack]] of Object.entries(DEADLOCKS)) {
  Deno.test(`${name} is named, in a dump and at the end`, async () => {
    const { code, stdout, stderr } = await runProgram(`${PRELUDE} ${program}
      await settle();
      console.log(JSON.stringify(await lib.threadDump()));`);
    const [cycle, ...others] = JSON.parse(stdout).deadlocks;
    assertEquals([cycle.map(({ on }) => on).sort(), others], [waits, []]);
    assertEquals(
      cycle.map((step) => step.heldBy),
      [...cycle.slice(1), cycle[0]].map((step) => step.waiter),
    );
    assertStringIncludes(
      cycle.map(({ stack }) => stack).join(),
      `async ${inStack} `,
    );
    assertMatch(stderr, new RegExp(`STUCK[^]*Deadlock:[^]*async ${inStack} `));
    assertEquals(code, 0);
  });
}

const LIVE = {
  "a long chain of waiters": `
    const locks = Array.from({ length: 2000 }, () => new Mutex());
    locks.forEach((lock, i) => lock.withLock(async () => {
      await pause(0);
      await (locks[i + 1]?.withLock(ignore) ?? never);
    }));`,
  "a cycle that a time limit will break": `${TRANSFERS}
    transfer("a", "b"); lib.withTimeout(600, () => transfer("b", "a"));`,
  "a cycle that a wait's own limit will break": `
    const one = keep(new Semaphore(1)); one.withPermit(() => one.acquire(1, 600));`,
  "a cycle that the end of a race will break": `
    lib.race([() => mutex.withLock(() => mutex.lock()), () => never]);`,
  "contention in main": `
    for (let i = 0; i < 3; i++) mutex.withLock(() => never);
    const other = new Mutex(); await other.lock(); other.lock();`,
  "contention between the branches of a thread": `
    async function use() { await mutex.lock(); await never; }
    newThread(() => Promise.all([use(), use()]));`,
  "contention between the calls of a map": `
    async function use() { await mutex.lock(); await never; }
    lib.forEachConcurrent([1, 2], use, { concurrency: 2 });`,
  "contention between two calls that a thread awaits in turn": `
    async function use() { await mutex.lock(); await pause(600); }
    newThread(async () => { const first = use(); await use(); await first; });`,
  "contention between the shielded tasks of a thread": `
    const use = lib.uninterruptible(async () => { await mutex.lock(); await never; });
    newThread(() => lib.all([use, use]));`,
  "a cycle that a rival in Promise.race will break": `
    mutex.withLock(() => Promise.race([mutex.withLock(ignore), pause(600)]));`,
  "a cycle that a rival in Promise.any will break": `
    mutex.withLock(() => Promise.any([mutex.withLock(ignore), never]));`,
  "a holder that asCompleted can still give an outcome": `
    const call = (i) => i === 1 ? mutex.withLock(ignore) : never;
    mutex.withLock(() => lib.asCompleted([1, 2], call, { concurrency: 2 }).next());`,
  "a holder that does not await its second lock": `
    mutex.withLock(async () => { mutex.withLock(ignore); await never; });`,
  "a task that does not await its subtask": `
    const pool = keep(Executors.newThreadPool(1));
    pool.run(async () => { pool.submit(ignore); await never; });`,
  "a permit that somebody else may give back": `
    const two = keep(new Semaphore(2)); await two.acquire();
    two.withPermit(() => two.withPermit(ignore));`,
};

for (const [name, program] of Object.entries(LIVE)) {
  Deno.test(`${name} is no deadlock`, async () => {
    const output = await outputOf(`${PRELUDE} ${program}
      await settle();
      const dump = await lib.threadDump();
      console.log(dump.deadlocks.length, String(dump).includes("held by"));
      process.exit();`);
    assertEquals(output, "0 true");
  });
}

const STUCK = {
  "a latch": "new lib.CountDownLatch(1).await();",
  "a barrier": "new lib.CyclicBarrier(2).await();",
  "room in a queue": "new BlockingQueue(0).put(1);",
  "a thread that never ends": "newThread(() => never).join();",
  "a paused pool":
    "const pool = keep(Executors.newThreadPool(1)); pool.pause(); pool.run(ignore);",
};

for (const [name, program] of Object.entries(STUCK)) {
  Deno.test(`waiting for ${name} at the end is stuck`, async () => {
    const { code, stderr } = await runProgram(
      `${PRELUDE} ${program} process.exitCode = 3;`,
    );
    assertEquals([code, stderr.match(/STUCK|Deadlock/g)], [3, ["STUCK"]]);
  });
}

Deno.test("consumers, those who wait only for them, and daemons are not stuck", async () => {
  const output = await outputOf(`${PRELUDE}
    const queue = new BlockingQueue();
    async function consume() { for await (const _ of queue); }
    const consumer = newThread(consume);
    newThread(() => consumer.join()).join();
    newThread(() => lib.forEachConcurrent(queue, ignore, { concurrency: 2 })).join();
    newThread(() => void newThread(consume), { waitForChildren: true }).join();
    newThread(() => lib.asCompleted(queue, ignore, { concurrency: 2 }).next()).join();
    mutex.withLock(consume);
    mutex.lock();
    const pool = keep(Executors.newThreadPool(1));
    pool.run(consume);
    pool.run(ignore);
    const latch = new lib.CountDownLatch(1);
    newThread(() => lib.uninterruptibly(() => latch.await()), { daemon: true });`);
  assertEquals(output, "");
});

Deno.test("the STUCK warning can be ignored", async () => {
  assertEquals(
    await outputOf(
      `${PRELUDE} lib.ignoreWarning("STUCK"); ${STUCK["a latch"]}`,
    ),
    "",
  );
});

Deno.test("with no async frames, the rest of a dump still works", async () => {
  const output = await outputOf(`${PRELUDE} ${TRANSFERS}
    Error.prepareStackTrace = String;
    newThread(() => transfer("a", "b"));
    newThread(() => transfer("b", "a"));
    newThread(() => lib.all([1, 2].map(() => () => mutex.withLock(() => never))));
    await settle();
    console.log(JSON.stringify((await lib.threadDump()).deadlocks));
    process.exit();`);
  const steps = JSON.parse(output).map((cycle) =>
    cycle.map((step) => step.waiter + step.stack).sort()
  );
  assertEquals(steps, [['thread "Thread-1"', 'thread "Thread-2"']]);
});

Deno.test("stuck work that was collected is still told of, and idle work is not", async () => {
  const collect = "for (let i = 0; i < 3; i++) { await pause(0.002); gc(); }";
  const { stderr } = await runProgram(
    `${PRELUDE} ${
      Object.values(STUCK).map((code) => `(() => { ${code} })();`).join("")
    } ${collect}`,
  );
  assertMatch(stderr, /STUCK[^]*Waits that are not shown: [1-5]\./);
  const idle = "newThread(() => new BlockingQueue().take()).join();";
  assertEquals(await outputOf(`${PRELUDE} ${idle} ${collect}`), "");
});
