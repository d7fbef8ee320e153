import { inspect } from "node:util";
import {
  assert,
  assertEquals,
  assertGreater,
  assertMatch,
  assertRejects,
  assertThrows,
} from "@std/assert";
import {
  IllegalArgumentError,
  IllegalStateError,
  WorkerPool,
} from "@tinyts/utils";
import { isDeno, outputOf } from "../_process.ts";
import { captureErrors } from "../_support.ts";
import {
  collect,
  moduleOf,
  MORE,
  newLog,
  newPool,
  range,
  testBoth,
  until,
} from "./_workers.ts";

const program = (options) =>
  `import * as lib from "@tinyts/utils";
  const open = () => new lib.WorkerPool("${MORE}", ${
    JSON.stringify(options)
  });`;

testBoth(
  "a worker sees env and the parent's arguments",
  async (_, isolation) => {
    const output = await outputOf(
      `${program({ isolation, env: { COLOUR: "red", UNSET: undefined } })}
    const pool = open();
    const [colour, [script, ...args]] = await pool.call("surroundings", ["COLOUR"]);
    const [inherited] = await pool.call("surroundings", ["NO_COLOR"]);
    console.log(colour, inherited, process.env.COLOUR, script === process.argv[1], ...args);`,
      { args: ["--fast", "b c"] },
    );
    assertEquals(output, "red 1 undefined false --fast b c");
  },
);

testBoth("a call beyond maxMemory fails alone", async (open, how) => {
  await using pool = open({ maxMemory: 64 });
  // One step that is far beyond the limit can abort a whole Node process.
  for (const step of how === "thread" ? [1e5, 2e6] : [1e5]) {
    const calls = [pool.call("fillHeap", [step]), pool.call("add", [1, 2])];
    await assertRejects(() => calls[0], IllegalStateError, "out of memory");
    assertEquals(await calls[1], 3);
  }
});

Deno.test("maxMemory is refused where it would not hold for a thread", async () => {
  const output = await outputOf(
    `${program({ maxMemory: 64 })}
    ${isDeno ? "globalThis.Bun = {};" : ""}
    try { open(); } catch (error) { console.log(String(error)); }`,
    { heapMb: 500 },
  );
  assertMatch(output, /^IllegalStateError: .*maxMemory.*isolation: "process"/);
});

testBoth("an idle worker ends after keepAlive, in good order", async (open) => {
  using log = newLog();
  const options = { name: "k", keepAlive: 0.05, teardown: "close" };
  await using pool = open({ ...options, env: log.env });
  await pool.call("count", []);
  const [thread] = pool.threads;
  await pool.call("later", [0, 0.2]);
  assert(thread.isAlive);
  await until(() => log.lines().length > 0);
  assertEquals([thread.isAlive, pool.threads], [false, []]);
  assertEquals(await pool.call("count", []), 1);
  await pool.shutdownAndWait();
  assertEquals(log.lines(), ["closed k-thread-1", "closed k-thread-2"]);
});

testBoth(
  "a teardown that fails, hangs or is missing is reported",
  async (open) => {
    const faults = [
      ["throwRich", 60, /over quota/],
      ["hang", 0.05, /TimeoutError/],
      ["absent", 60, /teardown must be a function/],
    ];
    for (const [teardown, grace, report] of faults) {
      using errors = captureErrors();
      await using pool = open({ teardown, grace });
      await pool.call("count", []);
      assert(await pool.shutdownAndWait());
      assertMatch(errors.lines.join(), report);
    }
  },
);

testBoth("the last call's unhandled rejection is reported", async (open) => {
  using errors = captureErrors();
  await using pool = open();
  await pool.call("rejectLater", []);
  await pool.shutdownAndWait();
  assertMatch(errors.lines.join(), /TypeError: left/);
});

testBoth("the exports of a CommonJS module can be called", async (open) => {
  await using pool = open({}, new URL("common.cjs", MORE));
  assertEquals(await pool.call("scale", [2]), 6);
  for (const name of ["factor", "toString", "constructor"]) {
    const call = () => pool.call(name, []);
    await assertRejects(call, IllegalArgumentError, "exports (scale)");
  }
});

Deno.test("a pool regains its size after its module failed to load once", async () => {
  using errors = captureErrors();
  const url = moduleOf(
    `import { currentThread, sleep } from "${
      import.meta.resolve("@tinyts/utils")
    }";
    if (currentThread().name.endsWith("-2")) throw new Error("once");
    export const wait = (seconds) => sleep(seconds);`,
  );
  await using pool = newPool({ size: 2 }, url);
  await pool.call("wait", [0]);
  pool.call("wait", [600]);
  pool.call("wait", [0]).then(() => pool.shutdownNow());
  assert(await pool.awaitTermination(30));
  assertEquals(errors.lines.length, 1);
});

Deno.test("map sends quick calls ahead, and not slow ones", async () => {
  await using pool = newPool();
  let most = 0;
  function* source(length, element) {
    for (most = 0; length-- > 0; yield element) {
      most = Math.max(most, pool.queuedCount + pool.activeCount);
    }
  }
  await collect(pool.map("busy", source(5, 0.01)));
  assertEquals(most, 0);
  assertEquals((await collect(pool.map("echo", source(5000, 7)))).length, 5000);
  assertGreater(most, 4);
});

Deno.test("map does not overrun a bounded queue", async () => {
  await using pool = newPool({ maxQueue: 0 });
  assertEquals(await collect(pool.map("echo", range(2000))), range(2000));
});

Deno.test("a worker thread prints its state", async () => {
  await using pool = newPool({ name: "p" });
  await pool.call("count", []);
  assertMatch(
    inspect(pool.threads[0]),
    /^WorkerThread { name: .p-thread-1., isAlive: true }$/,
  );
});

Deno.test("bad options are refused", () => {
  const bad = {
    isolation: ["fork", null],
    maxMemory: [0, 15, 64.5, "1G"],
    keepAlive: [NaN, "1"],
    env: [null, "A=1", ["A=1"], new Map(), { A: 1 }],
    teardown: [() => {}],
  };
  for (const [name, values] of Object.entries(bad)) {
    for (const value of values) {
      const create = () => new WorkerPool(MORE, { [name]: value });
      assertThrows(create, IllegalArgumentError, name);
    }
  }
});

Deno.test("a Deno on which calls would hang is refused", async () => {
  const output = await outputOf(`${program({})}
    globalThis.Deno ??= {};
    for (const deno of ["2.5.0", "2.7.5", "2.7.6", "2.10.0"]) {
      Deno.version = { deno };
      try { open(); console.log("ok"); } catch (e) { console.log(e.message); }
    }`);
  const refusal =
    "Cannot create worker pool: it needs Deno 2.7.6 or later, not";
  assertEquals(output, `${refusal} 2.5.0\n${refusal} 2.7.5\nok\nok`);
});

Deno.test("the error for a loop that was given up tells if it still runs", async () => {
  const output = await outputOf(`${program({ grace: 0, size: 1 })}
    const pool = open();
    const messageOf = (call) => call.catch((error) => error.message);
    console.log(await messageOf(pool.call("spin", [], { timeout: 0.05 })));
    const [controller, cells] = [new AbortController(), new Int32Array(new SharedArrayBuffer(8))];
    const held = pool.call("hold", [cells], { signal: controller.signal });
    while (Atomics.load(cells, 0) === 0) await lib.sleep(0.001);
    controller.abort();
    console.log(await messageOf(held));
    Atomics.store(cells, 1, 1);`);
  const [watched, unwatched] = output.split("\n");
  assertMatch(watched, /worker was ended$/);
  assertMatch(unwatched, isDeno ? /core is still busy.*isolation/ : /ended$/);
});
