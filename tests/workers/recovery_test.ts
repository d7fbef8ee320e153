// Workers that are stuck, slow or killed outside any call.
import { assert, assertEquals, assertMatch } from "@std/assert";
import { sleep, withTimeout } from "@tinyts/utils";
import { captureErrors } from "../_support.ts";
import { outputOf } from "../_process.ts";
import {
  moduleOf,
  MORE,
  newLog,
  newPool,
  PROGRAM,
  testBoth,
} from "./_workers.ts";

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

testBoth("a teardown has time under grace: 0", async (open) => {
  using log = newLog();
  using errors = captureErrors();
  const options = { name: "g", grace: 0, teardown: "close", env: log.env };
  await using pool = open(options);
  await pool.call("count", []);
  await pool.shutdownAndWait();
  assertEquals([log.lines(), errors.lines], [["closed g-thread-1"], []]);
});

testBoth("loading does not use up the time of a teardown", async (open) => {
  using log = newLog();
  using errors = captureErrors();
  const slow = moduleOf(`export * from ${JSON.stringify(MORE)};
    await new Promise((go) => setTimeout(go, 1200));`);
  const options = { name: "l", grace: 1, teardown: "close", env: log.env };
  await using pool = open(options, slow);
  await withTimeout(0.01, () => pool.call("count", [])).catch(() => {});
  await pool.shutdownAndWait();
  assertEquals([log.lines(), errors.lines], [["closed l-thread-1"], []]);
});

// The first `kills` children that load it are killed meanwhile.
function killedWhileLoading(kills) {
  return moduleOf(`import { readFileSync } from "node:fs";
    import { kill, log } from ${JSON.stringify(MORE)};
    export { echo } from ${JSON.stringify(MORE)};
    log("");
    if (readFileSync(process.env.LOG).length <= ${kills}) kill();`);
}

Deno.test("a child that is killed as it starts fails no call", async () => {
  using log = newLog();
  const options = { isolation: "process", env: log.env };
  await using pool = newPool(options, killedWhileLoading(1));
  const calls = [1, 2].map((n) => pool.call("echo", [n]));
  assertEquals(await Promise.all(calls), [1, 2]);
});

Deno.test("a module that kills every child fails to load", async () => {
  using log = newLog();
  const options = { isolation: "process", env: log.env };
  await using pool = newPool(options, killedWhileLoading(Infinity));
  const error = await pool.call("echo", []).catch((error) => error);
  assertMatch(error.message, /^Cannot load .*killed by SIGKILL$/s);
  assertEquals(log.lines().length, 2);
});

const THROWER = moduleOf(`export function fail(withBlob) {
  const request = { url: new URL("file:///a"), id: 1 };
  const body = withBlob ? new Blob(["b"]) : undefined;
  throw Object.assign(new RangeError("bad"), { request, body, code: 7 });
}`);

testBoth("a URL inside an error's field stays a URL", async (open) => {
  await using pool = open({}, THROWER);
  const { request } = await pool.call("fail", []).catch((error) => error);
  assertEquals(request, { url: new URL("file:///a"), id: 1 });
});

Deno.test("a field that cannot leave a child costs only itself", async () => {
  await using pool = newPool({ isolation: "process" }, THROWER);
  const error = await pool.call("fail", [true]).catch((error) => error);
  assertEquals([String(error), error.code], ["RangeError: bad", 7]);
  assertMatch(error.body, /cannot be cloned/);
});

Deno.test("a child does not read the parent's --env-file again", async () => {
  const output = await outputOf(`${PROGRAM}
    process.execArgv.push("--env-file=left-behind.env");
    console.log(await newPool({ isolation: "process" }).call("add", [1, 2]));`);
  assertEquals(output, "3");
});

Deno.test("a compiled Deno program is refused child processes", async () => {
  const output = await outputOf(`${PROGRAM}
    globalThis.Deno ??= {};
    Object.defineProperty(Deno, "build", { value: { ...Deno.build, standalone: true } });
    newPool();
    try { newPool({ isolation: "process" }); } catch (error) { console.log(String(error)); }`);
  assertMatch(output, /^IllegalStateError: .*deno compile/);
});

testBoth(
  "an error with its own toString can still be printed",
  async (open) => {
    const source = `export function fail() {
    throw Object.assign(new TypeError("bad"), { toString: () => "own" });
  }`;
    await using pool = open({}, moduleOf(source));
    assertEquals(await pool.call("fail", []).catch(String), "TypeError: bad");
  },
);
