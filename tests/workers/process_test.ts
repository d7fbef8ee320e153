// What only a whole process shows: its exit, its output, its CPU and its heap.
import { assertEquals, assertLess, assertMatch } from "@std/assert";
import { outputOf, runProgram } from "../_process.ts";
import { PROGRAM, range } from "./_workers.ts";

Deno.test("a running call keeps the process alive, and an idle pool does not", async () => {
  const output = await outputOf(`${PROGRAM}
    const pool = newPool({ size: 2, grace: 600 });
    await Promise.all([1, 2, 3].map((n) => pool.call("echo", [n], { timeout: 600 })));
    await lib.withTimeout(0.01, () => pool.call("loop", [])).catch(() => {});
    pool.call("later", ["done", 0.2]).then(console.log);`);
  assertEquals(output, "done");
});

Deno.test("a worker whose only call was interrupted before it loaded lets the process exit", async () => {
  const output = await outputOf(`${PROGRAM}
    const thread = lib.newThread(() => newPool().call("loop", []));
    await null;
    thread.interrupt();
    console.log(await thread.join().catch((error) => error.name));`);
  assertEquals(output, "AbortError");
});

const endings = {
  "is closed":
    `await pool.call("printLines", [2000]); await pool.shutdownAndWait();`,
  "is left idle": `await pool.call("printLines", [2000]);`,
  "stops the worker":
    `await pool.call("printLines", [2000, true], { timeout: 2 }).catch(() => {});`,
};

for (const [ending, source] of Object.entries(endings)) {
  Deno.test(`what a call printed is not lost when the pool ${ending}`, async () => {
    const result = await runProgram(`${PROGRAM}
      const pool = newPool({ grace: 0 });
      ${source}
      console.log("end");`);
    const lines = range(2000).map((i) => `line ${i}\n`).join("");
    const stdout = `${lines}bytes é\nend\n`;
    assertEquals(result, { code: 0, stdout, stderr: "to stderr\n" });
  });
}

const limits = {
  "timeout": `pool.call("spin", [cells], { timeout: 0.5 })`,
  "enclosing limit": `lib.withTimeout(0.5, () => pool.call("spin", [cells]))`,
};

for (const [limit, call] of Object.entries(limits)) {
  Deno.test(`after its ${limit}, a loop that never checks frees its core`, async () => {
    const output = await outputOf(`${PROGRAM}
      const pool = newPool({ grace: 0.05 });
      const cells = new Int32Array(new SharedArrayBuffer(4));
      await pool.call("echo", []);
      const error = await ${call}.catch((error) => error);
      await pool.shutdownAndWait();
      await lib.sleep(0.5);
      const before = process.cpuUsage();
      await lib.sleep(1);
      const { user, system } = process.cpuUsage(before);
      console.log(error.name, cells[0], (user + system) / 1e6);`);
    const [name, runs, seconds] = output.split(" ");
    assertEquals([name, runs], ["TimeoutError", "1"]);
    assertLess(Number(seconds), 0.1);
  });
}

Deno.test("an idle pool uses no CPU", async () => {
  const output = await outputOf(`${PROGRAM}
    const pool = newPool({ size: 2 });
    await Promise.all([pool.call("later", []), pool.call("later", [])]);
    await lib.sleep(0.5);
    const spinning = pool.threads.map((t) => t.isSpinning({ seconds: 0.5, threshold: 0.1 }));
    console.log((await Promise.all(spinning)).join());`);
  assertEquals(output, "false,false");
});

Deno.test("a call that runs out of memory fails alone", async () => {
  const output = await outputOf(
    `${PROGRAM}
    const pool = newPool({ size: 1 });
    const calls = [pool.call("exhaustMemory", []), pool.call("add", [1, 2])];
    console.log(await calls[0].catch((error) => error.message), await calls[1]);`,
    { heapMb: 100 },
  );
  assertMatch(output, /died in "exhaustMemory": .*out of memory 3$/);
});

Deno.test("cancelled and timed-out calls are not unhandled rejections", async () => {
  const output = await outputOf(`${PROGRAM}
    const pool = newPool({ size: 1, grace: 0.01 });
    pool.call("loop", [], { timeout: 0.01 });
    pool.call("hang", [], { timeout: 0.01 });
    await pool.call("echo", []);
    pool.call("hang", []);
    pool.call("loop", []);
    await lib.sleep(0.02);
    pool.shutdownNow();
    console.log(await pool.awaitTermination());`);
  assertEquals(output, "true");
});

const lacks = {
  "shared memory": "delete globalThis.SharedArrayBuffer;",
  "worker threads": `const { getBuiltinModule } = process;
    process.getBuiltinModule = (id) =>
      id === "node:worker_threads" ? undefined : getBuiltinModule(id);`,
};

for (const [missing, remove] of Object.entries(lacks)) {
  Deno.test(`with no ${missing} the error says so, and the rest works`, async () => {
    const output = await outputOf(`${remove}
      const lib = await import("@tinyts/utils");
      try { new lib.WorkerPool(import.meta.url); } catch (e) { console.log(e.message); }
      console.log(await lib.withTimeout(60, () => lib.future(() => "works")));`);
    assertEquals(
      output,
      `Cannot create worker pool: this runtime has no ${missing}\nworks`,
    );
  });
}

Deno.test("a worker that cannot be started fails the call and not the pool", async () => {
  const output = await outputOf(`${PROGRAM}
    const threads = process.getBuiltinModule("node:worker_threads");
    const { getBuiltinModule } = process;
    class Worker { constructor() { throw new Error("no threads left"); } }
    process.getBuiltinModule = (id) =>
      id === "node:worker_threads" ? { ...threads, Worker } : getBuiltinModule(id);
    const pool = newPool();
    console.log(await pool.call("add", [1, 2]).catch((error) => error.message));
    process.getBuiltinModule = getBuiltinModule;
    console.log(await pool.call("add", [1, 2]));`);
  assertEquals(output, "Cannot start a worker: no threads left\n3");
});

Deno.test("a call may fail in its own way after it was given up on", async () => {
  const output = await outputOf(`${PROGRAM}
    const pool = newPool({ grace: 600 });
    const cells = new Int32Array(new SharedArrayBuffer(4));
    const thread = lib.newThread(async () => {
      pool.call("failWhenAsked", [cells]);
      await lib.sleep(600);
    });
    while (Atomics.load(cells, 0) === 0) await lib.sleep(0.001);
    thread.interrupt();
    console.log(await pool.shutdownAndWait());`);
  assertEquals(output, "true");
});
