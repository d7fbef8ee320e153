// What only a whole process shows: when it exits, what it prints, what it keeps.
import { assert, assertEquals, assertLess, assertMatch } from "@std/assert";
import { outputOf, runProgram } from "../_process.ts";

const IMPORT = `import * as lib from "@tinyts/utils";
  const { Executors, newThread, sleep, withTimeout } = lib;
  const never = new Promise(() => {});`;

const exitsAtOnce = {
  "a finished 60 s limit": `
    await withTimeout(60, () => 1);
    await withTimeout(60, () => sleep(0.01));
    await lib.orTimeout(new Promise((go) => setTimeout(go, 10)), 60);`,
  "an idle pool": `
    await Executors.newThreadPool(2, { keepAlive: 60 }).submit(() => sleep(0.01));
    await Executors.newTimer().schedule(0.01, () => lib.future(() => 1));`,
  "a sleeping daemon": `
    newThread(() => withTimeout(90, () => sleep(60)), { daemon: true });
    newThread(async () => { while (await sleep(0.002)); }, { daemon: true });
    await sleep(0.02);`,
  "a timer of daemons": `
    const timer = Executors.withDaemons.newTimer();
    timer.runAtFixedRate(0, 0.005, () => {});
    timer.runAfter(60, () => {});
    await sleep(0.02);`,
  "a daemon that loops on sleeps of zero": `
    newThread(async () => { while (await sleep(0)); }, { daemon: true });
    newThread(async () => { for (;;) await lib.pause(0); }, { daemon: true });
    await sleep(0.02);`,
  "a daemon that is late for every beat": `
    const start = lib.getTime() - 1e6;
    const work = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    for (const name of ["a", "b"]) {
      newThread(async () => { while (await sleep(1, { start })) work(); }, { name, daemon: true });
    }
    Executors.withDaemons.newTimer().runAtFixedRate(0, 0, () => {});
    await sleep(0.02);`,
  "an interrupted sleep": `
    const thread = newThread(() => sleep(60));
    await sleep(0.01);
    thread.interrupt();`,
};

for (const [name, source] of Object.entries(exitsAtOnce)) {
  Deno.test(`${name} lets the process exit`, async () => {
    const program = `${IMPORT} ${source} console.log("end");`;
    assertEquals(await outputOf(program, { seconds: 30 }), "end");
  });
}

Deno.test("a pending limit, sleep or delayed task keeps the process alive", async () => {
  const output = await outputOf(`${IMPORT}
    newThread(() => sleep(60), { daemon: true });
    await withTimeout(0.05, () => never).catch((e) => console.log(e.name));
    await lib.orTimeout(never, 0.05).catch((e) => console.log(e.name));
    newThread(async () => {
      await sleep(0.05);
      lib.runAfter(0.05, () => console.log("ran"));
    });`);
  assertEquals(output, "TimeoutError\nTimeoutError\nran");
});

Deno.test("importing needs no permission, changes no global and sets no timer", async () => {
  const output = await outputOf(
    `const shape = () => [globalThis, Promise, Symbol, Array.prototype, console]
       .map((o) => Reflect.ownKeys(o).map(String).sort()).join();
     // Deno adds globals of its own when its Node layer is first used.
     process.getBuiltinModule("node:async_hooks");
     const before = shape();
     const { setTimeout, setInterval } = globalThis;
     let timers = 0;
     globalThis.setTimeout = globalThis.setInterval = () => timers++;
     const lib = await import("@tinyts/utils");
     Object.assign(globalThis, { setTimeout, setInterval });
     console.log(shape() === before, timers, await lib.future(() => lib.sleep(0.01)));`,
    { permissions: [] },
  );
  assertEquals(output, "true 0 true");
});

Deno.test("a limit on work that ends at once makes no timer, error or controller", async () => {
  const output = await outputOf(`
    let made = 0;
    const real = setTimeout;
    globalThis.setTimeout = function setTimeout(...args) { made++; return real(...args); };
    const counted = { construct: (...args) => (made++, Reflect.construct(...args)) };
    globalThis.AbortController = new Proxy(AbortController, counted);
    globalThis.Error = new Proxy(Error, counted);
    const { Executors, orTimeout, withTimeout } = await import("@tinyts/utils");
    made = 0;
    const pool = Executors.newThreadPool(1);
    await withTimeout(60, () => 1);
    await withTimeout(60, async () => 1);
    await orTimeout(Promise.resolve(), 60);
    await pool.submit(() => 1);
    await new Promise((go) => real(go, 10));
    console.log(made);
    await withTimeout(0.01, () => new Promise(() => {})).catch(() => console.log(made > 0));`);
  assertEquals(output, "0\ntrue");
});

Deno.test("work that was given up on may fail later", async () => {
  const output = await outputOf(`${IMPORT}
    const failures = [];
    const failLater = () => new Promise((_, fail) => failures.push(fail));
    withTimeout(0.005, failLater);
    lib.orTimeout(failLater(), 0.005);
    lib.completeOnTimeout(failLater(), 0.005, () => 0, { strict: true });
    const controller = new AbortController();
    const { signal } = controller;
    lib.withSignal(signal, () => Promise.all([lib.interruptibly(failLater), lib.runAsync(failLater)]));
    lib.withSignal(signal, async () => {
      const [first, second] = [lib.future(failLater), lib.future(failLater)];
      return await first + await second;
    });
    newThread(() => lib.orTimeout(failLater(), 9)).interrupt();
    while (failures.length < 8) await sleep(0.001);
    controller.abort();
    // Alarms ring in order, so every limit above has passed after this.
    await sleep(0.01);
    for (const fail of failures) fail(new Error("late"));
    await sleep(0.01);
    console.log("alive");`);
  assertEquals(output, "alive");
});

Deno.test("a failure that nobody receives is reported, and the process goes on", async () => {
  const { code, stdout, stderr } = await runProgram(`${IMPORT}
    newThread(() => { throw new Error("one"); }, { name: "100%s" });
    lib.run(async () => { throw new Error("two"); });
    newThread(lib.checkInterrupted).interrupt();
    await sleep(0.02);
    console.log("alive");`);
  assertEquals([code, stdout], [0, "alive\n"]);
  assertMatch(stderr, /thread "100%s": Error: one/);
  assertMatch(stderr, /thread "global-thread-1": Error: two/);
  assert(!stderr.includes("Interrupted"));
});

Deno.test("a submitted task's own failure is still an unhandled rejection", async () => {
  const { code, stderr } = await runProgram(`${IMPORT}
    lib.future(() => { throw new Error("forgotten"); });`);
  assertEquals(code, 1);
  assertMatch(stderr, /forgotten/);
});

Deno.test("a long-lived thread keeps nothing of 200,000 limits and tasks", async () => {
  const growth = await outputOf(
    `${IMPORT}
    const pool = Executors.newThreadPool(4);
    const { signal } = new AbortController();
    const relay = (n, done) => n === 0 ? done() : void newThread(() => relay(n - 1, done));
    async function work(count) {
      for (let i = 0; i < count; i++) {
        await withTimeout(60, () => pool.submit(async () => i, { signal }));
        if (i % 10 !== 0) continue;
        await withTimeout(60, () => lib.interruptibly(async () => lib.currentSignal()));
        await withTimeout(0, lib.checkInterrupted).catch(() => {});
        await lib.withSignal(signal, () => newThread(() => {}).join());
      }
    }
    async function heap() {
      for (let i = 0; i < 4; i++) { await sleep(0.02); gc(); }
      return process.memoryUsage().heapUsed;
    }
    await newThread(async () => {
      await work(20_000);
      const before = await heap();
      await work(200_000);
      // Measured from the last of a line of threads that each started the next.
      console.log(await new Promise((go) => relay(50_000, () => go(heap()))) - before);
    }).join();`,
    { seconds: 240 },
  );
  // One pointer kept for each would come to 1.6 MB.
  assertLess(Number(growth), 1_000_000);
});

Deno.test("a first import in a request that times out does not reach later requests", async () => {
  const output = await outputOf(`${IMPORT}
    const { createServer } = await import("node:http");
    const server = createServer(async (request, response) => {
      const began = lib.isInterrupted();
      await withTimeout(0.2, async () => {
        if (request.url === "/") return;
        await import("data:text/javascript,export default 1");
        await never;
      }).catch(() => {});
      response.setHeader("connection", "close").end(String(began));
    });
    await new Promise((go) => server.listen(0, "127.0.0.1", go));
    for (const path of ["/import", "/", "/"]) {
      console.log(await (await fetch("http://127.0.0.1:" + server.address().port + path)).text());
    }
    server.close();`);
  assertEquals(output, "false\nfalse\nfalse");
});
