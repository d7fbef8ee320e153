import {
  assert,
  assertEquals,
  assertLess,
  assertMatch,
  assertStringIncludes,
} from "@std/assert";
import { inspect } from "node:util";
import * as lib from "@tinyts/utils";
import { outputOf } from "../_process.ts";
import { fakeClock, gate, watch } from "../_support.ts";

const { Executors, Mutex, newThread, threadDump, withTimeout } = lib;
const withoutPlaces = (dump) => String(dump).replace(/ \(.*:\d+:\d+\)/g, "");

Deno.test("a dump draws the tree, is plain data, and disturbs nothing", async () => {
  using clock = fakeClock();
  const mutex = new Mutex({ name: "%s" });
  const pool = Executors.newThreadPool(1, { name: "db" });
  const end = gate();
  async function backUp() {
    await mutex.withLock(() => end.promise);
  }
  async function save() {
    return await mutex.withLock(() => "saved");
  }
  async function handle() {
    return await withTimeout(5, save);
  }
  pool.run(backUp);
  const queued = [1, 2, 3].map((n) => pool.submit(() => n));
  await clock.tick();
  const request = newThread(handle, { name: "request", daemon: true });
  await clock.tick(2);

  const dump = await threadDump();
  assertEquals(withoutPlaces(dump).split("\n"), [
    'thread "main"',
    '├─ task, in thread "db-thread-1"',
    '└─ task, waits on pool "db" × 3',
    '     held by thread "db-thread-1"',
    'thread "request", daemon',
    "└─ time limit, 3 s left",
    "   │ at async handle",
    '   └─ waits on Mutex "%s"',
    "        at async save",
    '        held by thread "db-thread-1" at async backUp',
  ]);
  assertEquals(JSON.parse(JSON.stringify(dump)), dump);
  assertEquals(inspect(dump), String(dump));
  assertEquals(String(await threadDump()), String(dump));

  end.open();
  assertEquals(await Promise.all([request.join(), ...queued]), [
    "saved",
    1,
    2,
    3,
  ]);
  assertEquals(String(await threadDump()), 'thread "main"');
});

Deno.test("an interrupted thread is shown until it ends, with its cleanup", async () => {
  const latch = new lib.CountDownLatch(1);
  const thread = newThread(async () => {
    await lib.sleep(Infinity);
    await lib.uninterruptibly(() => latch.await());
    return await threadDump();
  }, { name: "slow" });
  thread.interrupt();
  assertMatch(
    String(await threadDump()),
    /"slow", interrupted\n└─ waits on CountDownLatch/,
  );
  latch.countDown();
  assertStringIncludes(String(await thread.join()), "slow");
});

Deno.test("a dump shows named tasks, a lock's taker, and worker calls", async () => {
  const url =
    "data:text/javascript,export const nap = () => new Promise(() => {})";
  const workers = new lib.WorkerPool(url, { size: 1, name: "w", grace: 0 });
  const mutex = new Mutex();
  const second = gate();
  const thread = newThread(() =>
    lib.taskGroup((group) => {
      group.spawn(async () => {
        using _ = await mutex.lock();
        await Promise.all([workers.call("nap", []), workers.call("nap", [])]);
      }, { name: "first" });
      group.spawn(async () => {
        while (workers.queuedCount === 0) await lib.pause(0.001);
        second.open();
        using _ = await mutex.lock();
      });
    })
  );
  await second.promise;
  const text = String(await threadDump());
  thread.interrupt();
  await thread.joined();
  await workers.shutdownAndWait();
  assertStringIncludes(text, 'held by task "first"');
  assertStringIncludes(text, 'worker call "nap", waits on thread "w-thread-1"');
  assertStringIncludes(text, 'worker call "nap", waits on pool "w"');
});

Deno.test("100,000 waiting threads fit on a screen, and their deadlock is found", async () => {
  const output = await outputOf(`
    import { KeyedMutex, newThread, pause, threadDump } from "@tinyts/utils";
    const keys = new KeyedMutex();
    async function visit(key) { await keys.withLock(key, () => keys.lock(key)); }
    for (let i = 0; i < 100_000; i++) newThread(() => visit("one"));
    await pause(0);
    console.log(String(await threadDump()));
    process.exit();`);
  assertLess(output.split("\n").length, 24);
  assertMatch(
    output,
    /^Deadlock:[^]*"Thread-100000" × 100,000\n.*\n.*async visit/,
  );
});

Deno.test("work that differs only in names is folded, and any depth is kept", async () => {
  const latches = Array.from(
    { length: 100 },
    (_, i) => new lib.CountDownLatch(1, { name: `n${i}` }),
  );
  const nest = (depth) =>
    newThread(() => depth ? nest(depth - 1).join() : latches[0].await());
  const root = newThread(() =>
    Promise.all([nest(5000).join(), ...latches.map((latch) => latch.await())])
  );
  let dump;
  do dump = await threadDump(); while (
    JSON.stringify(dump).split('"n0\\"').length < 3
  );
  assertStringIncludes(String(dump), '"n0" … CountDownLatch "n99" × 100');
  assertLess(String(dump).split("\n").length, 200);
  latches.forEach((latch) => latch.countDown());
  await root.join();
});

Deno.test("tracking keeps nothing alive", async () => {
  const output = await outputOf(`
    import * as lib from "@tinyts/utils";
    const [semaphore, mutex] = [new lib.Semaphore(100), new lib.Mutex()];
    lib.ignoreWarning("STUCK");
    const dead = () => new Promise(() => {});
    const kinds = {
      wait: () => new lib.CountDownLatch(1).await(),
      hold: () => semaphore.withPermit(dead),
      thread: (token) => lib.newThread(async () => (await dead(), token)).join(),
      taker: (token) => lib.newThread(async () => (await mutex.lock(), token)).join(),
      limit: () => lib.withTimeout(Infinity, dead),
      pool: () => lib.Executors.newThreadPool(1).submit(dead),
      group: () => lib.all([dead]),
    };
    const tokens = Object.entries(kinds).map(([name, start]) => {
      const token = {};
      start(token).then(() => token);
      return [name, new WeakRef(token)];
    });
    await lib.threadDump();
    for (let i = 0; i < 4; i++) {
      await new Promise((go) => setTimeout(go, 5));
      gc();
    }
    console.log(JSON.stringify(tokens.filter(([, token]) => token.deref())), mutex.isLocked, semaphore.availablePermits);`);
  assertEquals(output, "[] true 99");
});

for (
  const [name, limit] of Object.entries({
    withTimeout,
    totalTimeout: (totalTimeout, code) => lib.taskGroup(code, { totalTimeout }),
  })
) {
  for (const noticer of ["the alarm", "a check"]) {
    Deno.test(`${name}: the error says who waited and on what, if ${noticer} finds it`, async () => {
      const mutex = new Mutex({ name: "accounts" });
      const pool = Executors.newThreadPool(1, { name: "db" });
      using _ = await mutex.lock();
      pool.pause();
      async function debit() {
        await mutex.lock();
      }
      async function query() {
        await pool.submit(() => {});
      }
      async function nap() {
        await lib.sleep(600);
      }
      async function spin() {
        await undefined;
        while (noticer === "a check") lib.checkInterrupted();
      }
      async function handle() {
        await limit(0.3, () => Promise.all([debit(), query(), nap(), spin()]));
      }
      const error = await handle().catch((error) => error);
      assertMatch(error.stack, /^TimeoutError: Time limit[^]*async handle /);
      assertEquals(/ spin /.test(error.stack), noticer === "a check");
      assertEquals(
        error.stuckAt.map((
          { on, stack },
        ) => [on, /async (\w+)/.exec(stack)[1]]),
        [['Mutex "accounts"', "debit"], ["sleep", "nap"], [
          'pool "db"',
          "query",
        ]],
      );
      assertMatch(inspect(error), /stuckAt[^]*accounts[^]*debit/);
    });
  }
}

Deno.test("orTimeout's error says who waited, and its onTimeout still comes first", async () => {
  let isTold = false;
  async function handle() {
    await lib.orTimeout(new Promise(() => {}), 0.001, {
      onTimeout: () => isTold = true,
    });
  }
  assertMatch(
    await handle().catch((error) => isTold && error.stack),
    /async handle /,
  );
});

Deno.test("a limit lists ten waits at most, and ends them all in order", async () => {
  using clock = fakeClock();
  const order = [];
  const numbers = [...lib.range(0, 15)];
  const seen = watch(
    withTimeout(
      1,
      () =>
        Promise.all(
          numbers.map((n) => lib.pause(9).catch(() => order.push(n))),
        ),
    ).catch((error) => [error.stuckAt.length, [...order]]),
  );
  await clock.tick(1);
  assertEquals(seen.value, [10, numbers]);
});

Deno.test("printing shows the state of each class", () => {
  const semaphore = new lib.Semaphore(0);
  for (let i = 0; i < 3; i++) semaphore.acquire();
  const keyed = new lib.KeyedMutex();
  keyed.lock("a");
  const limiter = new lib.RateLimiter(2, 60);
  limiter.tryAcquire();
  const name = { name: "n" };
  const shown = [
    [semaphore, "Semaphore { availablePermits: 0, waiting: 3 }"],
    [new Mutex(name), "Mutex { name: n, isLocked: false, waiting: 0 }"],
    [keyed, "KeyedMutex { locked: [ a ], waiting: 0 }"],
    [
      limiter,
      "RateLimiter { permits: 2, seconds: 60, availablePermits: 1, waiting: 0 }",
    ],
    [
      new lib.CountDownLatch(2, name),
      "CountDownLatch { name: n, count: 2, waiting: 0 }",
    ],
    [
      new lib.CyclicBarrier(2, name),
      "CyclicBarrier { name: n, parties: 2, waiting: 0, isBroken: false }",
    ],
    [
      new lib.BlockingQueue(1, name),
      "BlockingQueue { name: n, size: 0, capacity: 1, isClosed: false, waiting: 0 }",
    ],
    [
      new lib.Thread(() => {}, name),
      "Thread { name: n, isAlive: false, isDaemon: false, isInterrupted: false }",
    ],
    [
      Executors.newTimer(1, name),
      "Timer { name: n, size: 1, activeCount: 0, queuedCount: 0, isShutdown: false }",
    ],
    [new lib.KeepThreadsFactory(), "KeepThreadsFactory { allThreads: [] }"],
  ];
  for (const [value, text] of shown) {
    assertEquals(
      inspect(value).replace(/\s+/g, " ").replace(/['"]/g, ""),
      text,
    );
  }
  assert(inspect(new lib.FastRandom(1)) !== inspect(new lib.FastRandom(2)));
  semaphore.release(3);
});

Deno.test("a long queue does not crowd out the waits of the tasks that run", async () => {
  using clock = fakeClock();
  const codes = Array(30).fill(() => lib.pause(9));
  const seen = watch(lib.all(codes, { concurrency: 2, totalTimeout: 1 }));
  await clock.tick(1);
  assertEquals(seen.error.stuckAt.map(({ on }) => on), [
    "pause",
    "pause",
    "group",
  ]);
});
