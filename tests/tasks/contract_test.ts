// What holds for every function that runs tasks.
import {
  assert,
  assertEquals,
  assertFalse,
  assertInstanceOf,
  assertRejects,
  assertStringIncludes,
} from "@std/assert";
import { getEventListeners } from "node:events";
import { AsyncLocalStorage } from "node:async_hooks";
import * as lib from "@tinyts/utils";
import { captureErrors, fakeClock, turn, watch } from "../_support.ts";
import { collect, slowToStop } from "./_support.ts";

const { IllegalArgumentError, InterruptedError, TimeoutError } = lib;
const one = (options) => ({ concurrency: 1, ...options });

// Each runs `code` once.
const calls = {
  "taskGroup's code": (code, options) => lib.taskGroup(code, options),
  "taskGroup's task": (code, options) =>
    lib.taskGroup((group) => group.spawn(code), options),
  all: (code, options) => lib.all([code], options),
  allSettled: (code, options) => lib.allSettled([code], options),
  race: (code, options) => lib.race([code], options),
  any: (code, options) => lib.any([code], options),
  mapConcurrent: (code, options) => lib.mapConcurrent([0], code, one(options)),
  forEachConcurrent: (code, options) =>
    lib.forEachConcurrent([0], code, one(options)),
  asCompleted: async (code, options) =>
    await collect(lib.asCompleted([0], code, one(options))),
  retry: (code, options) => lib.retry(code, options),
  "retry with a timeout": (code, options) =>
    lib.retry(code, { timeout: 1000, ...options }),
};

for (const [name, call] of Object.entries(calls)) {
  Deno.test(`${name}: totalTimeout interrupts, waits, then rejects`, async () => {
    using clock = fakeClock();
    const log = [];
    const seen = watch(call(slowToStop(log, "work"), { totalTimeout: 5 }));
    await clock.tick(5.5);
    assertEquals(seen.state, "pending");
    await clock.tick(0.5);
    await turn();
    assertInstanceOf(seen.error, TimeoutError);
    assertEquals([log, clock.timers], [["work stopped"], 0]);
  });

  Deno.test(`${name}: a signal interrupts, waits, then rejects`, async () => {
    using clock = fakeClock();
    const log = [];
    const controller = new AbortController();
    const { signal } = controller;
    const seen = watch(call(slowToStop(log, "work"), { signal }));
    await clock.tick(1);
    controller.abort("enough");
    await clock.tick(0.5);
    assertEquals(seen.state, "pending");
    await clock.tick(0.5);
    await turn();
    assertInstanceOf(seen.error, InterruptedError);
    assertEquals([seen.error.cause, log], ["enough", ["work stopped"]]);
  });

  Deno.test(`${name}: an outer limit is no TimeoutError of its own`, async () => {
    using clock = fakeClock();
    let seen;
    const outer = watch(lib.withTimeout(1, () => {
      const inner = call(slowToStop([], "work"), { totalTimeout: 2 });
      seen = watch(inner);
      return inner;
    }));
    await clock.tick(3);
    await turn();
    assertInstanceOf(outer.error, TimeoutError);
    assertInstanceOf(seen.error, InterruptedError);
  });

  Deno.test(`${name}: runs nothing once interrupted`, async () => {
    let runs = 0;
    const signal = AbortSignal.abort();
    await assertRejects(() => call(() => runs++, { signal }), InterruptedError);
    const thread = lib.newThread(() => call(() => runs++));
    thread.interrupt();
    await assertRejects(() => thread.join(), InterruptedError);
    assertEquals(runs, 0);
  });

  Deno.test(`${name}: a value that an interrupt cut short does not count`, async () => {
    using clock = fakeClock();
    const seen = watch(call(() => lib.sleep(100), { totalTimeout: 1 }));
    await clock.tick(1);
    await turn();
    assertInstanceOf(seen.error, TimeoutError);
  });

  Deno.test(`${name}: a failure in cleanup is reported once`, async () => {
    using clock = fakeClock();
    using errors = captureErrors();
    const code = async () => {
      await lib.sleep(100);
      throw new Error("cleanup failed");
    };
    const seen = watch(call(code, { totalTimeout: 1 }));
    await clock.tick(1);
    await turn();
    assertInstanceOf(seen.error, TimeoutError);
    assertEquals(errors.lines.length, 1);
    assertStringIncludes(errors.lines[0], "cleanup failed");
  });

  Deno.test(`${name}: what finished work leaves is tied to the caller`, async () => {
    using clock = fakeClock();
    const lasting = new AbortController();
    let signal;
    const caller = lib.newThread(async () => {
      const options = { signal: lasting.signal, totalTimeout: 1 };
      await call(() => void (signal = lib.currentSignal()), options);
      await lib.sleep(100);
    });
    await clock.tick(2);
    assertEquals(getEventListeners(lasting.signal, "abort"), []);
    lasting.abort();
    assertFalse(signal.aborted);
    caller.interrupt();
    assert(signal.aborted);
    await caller.join();
  });

  Deno.test(`${name}: work sees its caller's thread and context`, async () => {
    const storage = new AsyncLocalStorage();
    let seen;
    const code = () => seen = [storage.getStore(), lib.currentThread().name];
    await lib.newThread(() => storage.run(7, () => call(code)), { name: "t" })
      .join();
    assertEquals(seen, [7, "t"]);
  });

  Deno.test(`${name}: refuses a promise and bad options`, async () => {
    const refuses = (code, options, text) =>
      assertRejects(() => call(code, options), IllegalArgumentError, text);
    await refuses(Promise.resolve(), undefined, "write `() => work()`");
    await refuses(() => {}, { totalTimout: 1 }, "totalTimout");
    await refuses(() => {}, { totalTimeout: NaN }, "totalTimeout");
    await refuses(() => {}, { signal: new AbortController() }, "signal");
    await refuses(() => {}, { concurrency: 0 }, "concurrency");
  });
}

for (const name of ["taskGroup's code", "all", "race", "any", "retry"]) {
  Deno.test(`${name}: loses no item that comes with an interrupt`, async () => {
    const queue = new lib.BlockingQueue();
    const controller = new AbortController();
    const { signal } = controller;
    const seen = watch(calls[name](() => queue.take(), { signal }));
    await turn();
    queue.put(7);
    controller.abort();
    await turn();
    const left = await queue.poll();
    assertEquals([seen.value ?? left].flat(), [7]);
  });
}
