// What stays reachable after garbage collection, for each kind of scope and each
// way that it ends. All of it happens inside one thread that lives on.
import { assertEquals, assertLess } from "@std/assert";
import { outputOf } from "../_process.ts";

const COUNT = 200;

const PRELUDE = `
  import { AsyncLocalStorage } from "node:async_hooks";
  import * as lib from "@tinyts/utils";
  const { Executors, newThread, uninterruptibly, withSignal, withTimeout } = lib;
  const never = new Promise(() => {});
  const lasting = new AbortController().signal;
  const pool = Executors.newThreadPool(Infinity, { keepAlive: 0.001 });
  const timer = Executors.newTimer(8);
  const storage = new AsyncLocalStorage();
  const ignore = () => {};
  lib.ignoreWarning("STALE_SCOPE");

  async function heap() {
    for (let i = 0; i < 4; i++) {
      await new Promise((go) => setTimeout(go, 5));
      gc();
    }
    return process.memoryUsage().heapUsed;
  }

  // Counts the tokens that scopes hold in their closure, context and outcome,
  // their signals, and the scopes themselves, which are values of a storage.
  const watched = [];
  const watch = (object) => (watched.push(new WeakRef(object)), object);
  const { run } = AsyncLocalStorage.prototype;
  AsyncLocalStorage.prototype.run = function (store, ...rest) {
    return run.call(this, watch(store), ...rest);
  };
  async function countKept() {
    await heap();
    return new Set(watched.splice(0).map((each) => each.deref())).size - 1;
  }`;

const KINDS = {
  withTimeout: "(code) => withTimeout(600, code)",
  withSignal: "(code) => withSignal(lasting, code)",
  thread:
    "(code) => newThread(code, { signal: lasting, onError: ignore }).join()",
  task: "(code) => pool.submit(code, { signal: lasting })",
  "timer task": "(code) => timer.schedule(0, code)",
  map:
    "async (code) => { for await (const x of pool.map([0], code)) return x; }",
  shield: "uninterruptibly",
  "shielded thread":
    "(code) => uninterruptibly(() => newThread(code, { onError: ignore }).join())",
  interruptibly: "lib.interruptibly",
};

// Each starts a scope with "open", calls "inside" in it, and then ends it.
const ENDINGS = `{
  value: (open, inside) => open(async () => inside()),
  failure: (open, inside) => open(async () => { throw inside(); }),
  timeout: (open, inside) => withTimeout(0.002, () => open(async () => {
    const token = inside();
    await lib.pause(0.003);
    return token;
  })),
  abort(open, inside) {
    const controller = new AbortController();
    return withSignal(controller.signal, () => open(async () => {
      controller.abort(inside());
      await lib.pause(0);
    }));
  },
}`;

const SHAPES = `{
  "side by side": (start) => async (count, measure) => {
    await Promise.all(Array.from({ length: count }, () => start({}, ignore)));
    return await measure();
  },
  "in a chain": (start) => (count, measure) => new Promise((done) => {
    const link = (left) => {
      if (left === 0) return done(measure());
      let isLinked = false;
      const next = () => {
        if (isLinked) return;
        isLinked = true;
        const go = () => void Promise.resolve().then(() => link(left - 1));
        if (start.isInterrupted) uninterruptibly(go);
        else go();
      };
      start({}, next).then(next);
    };
    link(count);
  }),
}`;

for (const [kind, open] of Object.entries(KINDS)) {
  Deno.test(`nothing is kept of a scope: ${kind}`, async () => {
    const output = await outputOf(
      `${PRELUDE}
      const results = [];
      await newThread(async () => {
        for (const [ending, end] of Object.entries(${ENDINGS})) {
          for (const [shape, repeat] of Object.entries(${SHAPES})) {
            const start = (token, next) => storage.run(token, async () => {
              await end(${open}, () => (watch(lib.currentSignal()), next(), token));
            }).catch(ignore);
            start.isInterrupted = ending === "timeout" || ending === "abort";
            results.push({ ending, shape, kept: await repeat(start)(${COUNT}, countKept) });
          }
        }
      }).join();
      console.log(JSON.stringify(results));`,
      { seconds: 240 },
    );
    const results = JSON.parse(output);
    assertEquals(results.length, 8);
    // The last of a chain is still in use.
    assertEquals(results.filter(({ kept }) => kept > 20), []);
  });
}

const GIVING_UP = {
  orTimeout: "lib.orTimeout(never, 0)",
  completeOnTimeout: "lib.completeOnTimeout(never, 0, ignore)",
  withTimeout: "withTimeout(0, () => never)",
  interruptibly: "withTimeout(0.001, () => lib.interruptibly(() => never))",
};

for (const [name, call] of Object.entries(GIVING_UP)) {
  Deno.test(`a promise that never settles keeps nobody who gave up: ${name}`, async () => {
    const bytes = await outputOf(`${PRELUDE}
      async function giveUp() {
        await Promise.all(Array.from({ length: 5000 }, () => ${call}.catch(ignore)));
        watched.length = 0;
        return await heap();
      }
      const before = await giveUp();
      for (let i = 0; i < 4; i++) await giveUp();
      console.log((await giveUp() - before) / 25_000);`);
    assertLess(Number(bytes), 50);
  });
}

Deno.test("a listener keeps a signal whose scope has ended, until it is removed", async () => {
  const output = await outputOf(`${PRELUDE}
    let removed;
    const thread = newThread(async () => {
      await withTimeout(60, () => {
        lib.currentSignal().addEventListener("abort", () => console.log("listener"));
      });
      await withTimeout(60, () => void (lib.currentSignal().onabort = () => console.log("onabort")));
      await withTimeout(60, () => {
        removed = new WeakRef(lib.currentSignal());
        lib.currentSignal().addEventListener("abort", ignore);
        lib.currentSignal().removeEventListener("abort", ignore);
      });
      await lib.sleep(60);
    });
    await heap();
    console.log(removed.deref());
    thread.interrupt();`);
  assertEquals(output, "undefined\nlistener\nonabort");
});
