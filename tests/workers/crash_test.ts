import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  assert,
  assertEquals,
  assertInstanceOf,
  assertMatch,
  assertRejects,
} from "@std/assert";
import { IllegalStateError, InterruptedError, transfer } from "@tinyts/utils";
import { captureErrors } from "../_support.ts";
import {
  marked,
  moduleOf,
  newCells,
  newPool,
  range,
  release,
  until,
  warmUp,
} from "./_workers.ts";

const crashes = {
  exit: [IllegalStateError, 'died in "exit": exit code 7'],
  throwFromTimer: [TypeError, "from a timer"],
  rejectUnhandled: [TypeError, "unhandled"],
};

for (const [name, expected] of Object.entries(crashes)) {
  Deno.test(`${name} fails its call, and neither fails nor repeats another`, async () => {
    await using pool = newPool();
    await warmUp(pool);
    const runs = newCells(300);
    const before = range(150).map((i) => pool.call("mark", [runs, i]));
    const crash = pool.call(name, [7]);
    const bytes = Uint8Array.of(5);
    const moved = pool.call("echo", [transfer(bytes, [bytes.buffer])]);
    const after = range(150).map((i) => pool.call("mark", [runs, 150 + i]));
    await assertRejects(() => crash, ...expected);
    const names = await Promise.all([...before, ...after]);
    assertEquals(await moved, Uint8Array.of(5));
    assertEquals([...new Set(runs)], [1]);
    assertEquals([new Set(names).size, pool.threads.length], [2, 1]);
  });
}

Deno.test("a failure left by an earlier call is reported, and spares the running one", async () => {
  using errors = captureErrors();
  await using pool = newPool({ name: "stray" });
  const cells = newCells();
  await pool.call("count", []);
  await pool.call("leaveRejection", [cells]);
  assertEquals(await pool.call("markAndLinger", [cells]), "unharmed");
  await until(() => errors.lines.length > 0);
  assertMatch(errors.lines.join(), /"stray-thread-1": TypeError: left behind/);
  assertEquals(await pool.call("count", []), 1);
});

Deno.test("a failure left by an earlier call is reported during shutdown too", async () => {
  using errors = captureErrors();
  await using pool = newPool();
  const cells = newCells();
  await pool.call("leaveRejection", [cells]);
  const last = pool.call("markAndLinger", [cells]);
  await pool.shutdownAndWait();
  assertEquals(await last, "unharmed");
  assertMatch(errors.lines.join(), /TypeError: left behind/);
});

Deno.test("a module with its own handler of uncaught errors keeps its worker", async () => {
  await using pool = newPool();
  await pool.call("count", []);
  assertEquals(await pool.call("handleOwnErrors", []), "handled");
  assertEquals(await pool.call("count", []), 2);
});

const LIBRARY = import.meta.resolve("@tinyts/utils");

const brokenModules = {
  "is missing": [new URL("./fixtures/absent.js", import.meta.url), /absent/],
  "has a syntax error": [moduleOf("export const = 1;"), /token|parse|Expected/],
  "throws on import": [moduleOf("throw new Error('no config')"), /no config/],
  "is interrupted on import": [
    moduleOf(`import { InterruptedError } from "${LIBRARY}";
      throw new InterruptedError("gave up");`),
    /gave up/,
  ],
  "exits on import": [moduleOf("process.exit(4)"), /exit code 4/],
  "crashes while it loads": [
    moduleOf("setTimeout(() => null.x); await new Promise(() => {})"),
    /null/,
  ],
};

for (const [fault, [url, cause]] of Object.entries(brokenModules)) {
  Deno.test(`a module that ${fault} fails the calls, with no respawn`, async () => {
    await using pool = newPool({ size: 2, name: "bad" }, url);
    const results = await Promise.allSettled(
      range(100).map(() => pool.call("f", [])),
    );
    for (const { reason } of results) {
      assertInstanceOf(reason, IllegalStateError);
      assert(reason.message.startsWith(`Cannot load ${url} in a worker: `));
      assertMatch(reason.cause.message, cause);
    }
    await until(() => pool.threads.length === 0);
    const again = pool.call("f", []);
    assertEquals(pool.threads.map((thread) => thread.name), ["bad-thread-3"]);
    await assertRejects(() => again, IllegalStateError);
    assert(await pool.shutdownAndWait());
  });
}

Deno.test("a module that never finishes loading can be interrupted and shut down", async () => {
  await using pool = newPool({}, moduleOf("await new Promise(() => {})"));
  const signal = AbortSignal.timeout(200);
  await assertRejects(() => pool.call("f", [], { signal }), InterruptedError);
  assert(await pool.shutdownAndWait());
});

Deno.test("when only a later worker fails to load, the first takes the calls", async () => {
  using errors = captureErrors();
  const folder = mkdtempSync(join(tmpdir(), "workers-"));
  const file = join(folder, "once.mjs");
  writeFileSync(
    file,
    `import { mkdirSync } from "node:fs";
     mkdirSync(new URL("./lock", import.meta.url));
     export function hold(cells) {
       Atomics.add(cells, 0, 1);
       while (Atomics.load(cells, 1) === 0) Atomics.wait(cells, 1, 0, 2);
     }`,
  );
  try {
    await using pool = newPool({ size: 2 }, pathToFileURL(file));
    const cells = newCells();
    const calls = [pool.call("hold", [cells])];
    await marked(cells);
    calls.push(pool.call("hold", [cells]), pool.call("hold", [cells]));
    await until(() => errors.lines.length > 0);
    assertEquals([pool.activeCount, pool.queuedCount], [1, 2]);
    release(cells);
    await Promise.all(calls);
    assertEquals([cells[0], errors.lines.length], [3, 1]);
    assertMatch(errors.lines[0], /Cannot load .*once\.mjs.*EEXIST/);
  } finally {
    rmSync(folder, { recursive: true });
  }
});

Deno.test("Node's refusal of a .ts module points to the compiled file", async () => {
  // Node 20's words, as the other runtimes load such a module.
  const url = moduleOf(`throw new TypeError('Unknown file extension ".ts"')`);
  await using pool = newPool({}, url);
  const calling = () => pool.call("f", []);
  await assertRejects(calling, IllegalStateError, "the compiled .js file");
});
