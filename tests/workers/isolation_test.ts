// What `isolation: "process"` adds.
import { spawnSync } from "node:child_process";
import process from "node:process";
import {
  assert,
  assertEquals,
  assertFalse,
  assertNotEquals,
  assertRejects,
  assertStrictEquals,
} from "@std/assert";
import {
  IllegalArgumentError,
  IllegalStateError,
  InterruptedError,
  sleep,
  transfer,
  withTimeout,
} from "@tinyts/utils";
import { isDeno, runProgram, startProgram } from "../_process.ts";
import {
  moduleOf,
  MORE,
  newCells,
  newLog,
  newPool,
  range,
  testBoth,
  until,
} from "./_workers.ts";

const open = (options = {}, url = MORE) =>
  newPool({ isolation: "process", ...options }, url);

const PROGRAM = `import * as lib from "@tinyts/utils";
  const open = (options) =>
    new lib.WorkerPool("${MORE}", { isolation: "process", size: 1, ...options });`;

/** An orphan that has died may stay listed, as a zombie. */
function isRunning(pid) {
  const ps = spawnSync("ps", ["-o", "stat=", "-p", pid], { encoding: "utf8" });
  if (ps.error) throw ps.error;
  return /^\s*[^Z\s]/.test(ps.stdout);
}

async function interrupt(pool, log, name, reason) {
  const controller = new AbortController();
  const call = pool.call("logAndRun", [name], { signal: controller.signal });
  await until(() => log.lines().length > 0);
  controller.abort(reason);
  return call;
}

Deno.test("a check in a child sees an interrupt, and the child lives on", async () => {
  using log = newLog();
  await using pool = open({ env: log.env });
  const pid = await pool.call("pid", []);
  assertNotEquals(pid, process.pid);
  const reason = newCells();
  const looping = () => interrupt(pool, log, "loop", reason);
  const error = await assertRejects(looping, InterruptedError);
  assertStrictEquals(error.cause, reason);
  assertEquals(await pool.call("pid", []), pid);
});

Deno.test("a regular expression that backtracks is stopped, with its children", async () => {
  using log = newLog();
  await using pool = open({ env: log.env, grace: 0 });
  const pids = [
    await pool.call("pid", []),
    await pool.call("startSleeper", []),
  ];
  assert(pids.every(isRunning));
  const stuck = () => interrupt(pool, log, "backtrack");
  await assertRejects(stuck, InterruptedError, "its worker was ended");
  await until(() => !pids.some(isRunning));
  assertEquals(await pool.call("add", [1, 2]), 3);
});

Deno.test("a child that is killed fails its call, and no other", async () => {
  await using pool = open();
  const calls = ["count", "kill", "count"].map((name) => pool.call(name, []));
  await assertRejects(() => calls[1], IllegalStateError, "killed by SIGKILL");
  assertEquals([await calls[0], await calls[2]], [1, 1]);
  process.kill(await pool.call("pid", []), "SIGKILL");
  assertEquals(await pool.call("count", []), 1);
});

Deno.test("a child that does not answer is killed all the same", async () => {
  await using pool = open();
  process.kill(await pool.call("pid", []), "SIGSTOP");
  assert(await pool.shutdownAndWait(60));
});

Deno.test("one huge step beyond the heap fails that call alone", async () => {
  const { code, stdout } = await runProgram(`${PROGRAM}
    const pool = open({ maxMemory: 64 });
    const calls = [pool.call("fillHeap", [2e7]), pool.call("add", [1, 2])];
    console.log(await calls[0].catch((error) => error.name), await calls[1]);`);
  assertEquals([code, stdout], [0, "IllegalStateError 3\n"]);
});

const lastActs = {
  "while a call runs": `pool.call("backtrack", []); await lib.sleep(0.2);`,
  "with mail unread": `await pool.call("crashLater", []); block(800);`,
};

for (const [when, lastAct] of Object.entries(lastActs)) {
  Deno.test(`no child outlives a parent that is killed ${when}`, async () => {
    const { child, ended } = startProgram(`${PROGRAM}
      const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
      const pool = open();
      const pids = [await pool.call("pid", []), await pool.call("startSleeper", [])];
      ${lastAct}
      console.log(pids.join());
      block(60_000);`);
    const line = await new Promise((got) => child.stdout.once("data", got));
    const pids = line.trim().split(",");
    assert(pids.every(isRunning));
    child.kill("SIGKILL");
    await until(() => !pids.some(isRunning));
    await ended;
  });
}

Deno.test("a child leads its own process group, which Ctrl-C does not reach", async () => {
  await using pool = open();
  const pid = await pool.call("pid", []);
  const { stdout } = spawnSync("ps", ["-o", "pgid=", "-p", pid]);
  assertEquals(Number(stdout), pid);
});

Deno.test("a running call keeps the parent alive, and an idle child does not", async () => {
  const result = await runProgram(`${PROGRAM}
    const pool = open({ grace: 0 });
    await pool.call("printLines", [500, true], { timeout: 1 }).catch(() => {});
    pool.call("later", ["done", 0.2]).then(console.log);`);
  const lines = range(500).map((i) => `line ${i}\n`).join("");
  const stdout = `${lines}bytes é\ndone\n`;
  assertEquals(result, { code: 0, stdout, stderr: "to stderr\n" });
});

Deno.test("transfer copies and detaches, and shared memory is refused", async () => {
  await using pool = open();
  const bytes = Uint8Array.of(1, 2, 3);
  const marked = () => transfer(bytes, [bytes.buffer]);
  for (const local of [{ cells: newCells() }, new Blob([])]) {
    const call = () => pool.call("echo", [marked(), local]);
    await assertRejects(call, IllegalArgumentError, "another process");
  }
  const doubled = await pool.call("doubleBytes", [marked()]);
  assertEquals(doubled, Uint8Array.of(2, 4, 6));
  assertEquals([bytes.length, await pool.call("keptLength", [])], [0, 0]);
  const shared = () => pool.call("giveShared", []);
  await assertRejects(shared, IllegalStateError, "shared memory");
});

Deno.test("a module that fails to load in a child fails the calls", async () => {
  await using pool = open({}, moduleOf("throw new Error('no config')"));
  for (const call of range(3).map(() => pool.call("f", []))) {
    await assertRejects(() => call, IllegalStateError, "a worker: no config");
  }
});

Deno.test("a busy parent causes no timeout in a child", async () => {
  using log = newLog();
  await using pool = open({ grace: 0, env: log.env });
  const call = pool.call("logAndAct", [1, "nap"], { timeout: 1 });
  await until(() => log.lines().length > 0);
  await sleep(0.02);
  Atomics.wait(newCells(), 0, 0, 1200);
  assertEquals(await call, 1);
});

Deno.test("isSpinning measures a child", async () => {
  await using pool = open();
  await pool.call("count", []);
  const [thread] = pool.threads;
  assertFalse(await thread.isSpinning({ seconds: 0.3, threshold: 0.3 }));
  pool.call("loop", []);
  assert(await thread.isSpinning({ seconds: 0.5 }));
});

testBoth(
  "a loop that outlives an ended limit harms no other call",
  async (open, how) => {
    await using pool = open({ grace: 0 });
    await pool.call("count", []);
    let calls;
    await withTimeout(0.2, () => {
      calls = [pool.call("busy", [0.6]), pool.call("add", [1, 2])];
      calls.push(...range(50).map((i) => pool.call("echo", [i])));
    });
    const first = await calls.shift().catch((error) => error.name);
    assertEquals(first, isDeno && how === "thread" ? "TimeoutError" : 0.6);
    assertEquals(await Promise.all(calls), [3, ...range(50)]);
  },
);
