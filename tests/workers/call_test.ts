import {
  assert,
  assertEquals,
  assertInstanceOf,
  assertMatch,
  assertNotEquals,
  assertRejects,
  assertStrictEquals,
  assertThrows,
} from "@std/assert";
import * as lib from "@tinyts/utils";
import {
  IllegalArgumentError,
  IllegalStateError,
  transfer,
  WorkerPool,
} from "@tinyts/utils";
import { newPool, range, warmUp, WORK } from "./_workers.ts";

Deno.test("a call gives the result of a sync or async export", async () => {
  await using pool = newPool({ name: "sums" });
  assertEquals(await pool.call("add", [2, 3]), 5);
  assertEquals(await pool.call("later", ["x"]), "x");
  assertEquals(await pool.call("thenable", [7]), 7);
  assertEquals(await pool.call("threadName", []), "sums-thread-1");
  const values = [0, -0, NaN, "", false, null, undefined, 1n, [1], ["error"]];
  for (const value of [...values, new Map([[1, { a: new Date(0) }]])]) {
    assertEquals(await pool.call("echo", [value]), value);
  }
});

Deno.test("one worker runs calls in the order given", async () => {
  await using pool = newPool();
  const counts = range(5000).map((i) => pool.call("count", i % 7 ? [] : [{}]));
  assertEquals(await Promise.all(counts), range(5000).map((i) => i + 1));
});

Deno.test("calls that are given one object each get their own copy", async () => {
  await using pool = newPool();
  await warmUp(pool);
  const array = [1, 2, 3];
  const popped = await Promise.all(
    range(500).map(() => pool.call("popFrom", [array])),
  );
  assertEquals([...new Set(popped)], [3]);
});

Deno.test("a queued call keeps its arguments when their array is reused", async () => {
  await using pool = newPool();
  const args = [];
  const results = range(5).map((i) => (args[0] = i, pool.call("echo", args)));
  assertEquals(await Promise.all(results), range(5));
});

Deno.test("a name that is not an exported function lists those that are", async () => {
  await using pool = newPool();
  for (const name of ["ad", "notAFunction", "toString", "__proto__"]) {
    const error = await assertRejects(
      () => pool.call(name, []),
      IllegalArgumentError,
      `received "${name}"`,
    );
    assertMatch(error.message, /work\.js exports \(act, add, busy, /);
    assert(!error.message.includes("notAFunction,"));
  }
});

Deno.test("an error keeps its name, message, stack, cause and own fields", async () => {
  await using pool = newPool();
  const error = await assertRejects(() => pool.call("throwRich", []));
  assertInstanceOf(error, RangeError);
  assertEquals(String(error), "QuotaError: over quota");
  assertMatch(error.stack, /throwRich .*work\.js/);
  assertEquals(Object.keys(error), ["name", "code", "self", "retry"]);
  assertEquals(error.code, 42);
  assertStrictEquals(error.self, error);
  assertInstanceOf(error.cause, AggregateError);
  assertInstanceOf(error.cause.errors[0], lib.TimeoutError);
  assertEquals(error.cause.errors[1], 0);
});

Deno.test("the library's errors keep their class, and any value can be thrown", async () => {
  await using pool = newPool();
  for (const name of Object.keys(lib).filter((key) => key.endsWith("Error"))) {
    await assertRejects(
      () => pool.call("throwOurs", [name]),
      lib[name],
      "ours",
    );
  }
  for (const value of [0, undefined, "text", { code: [1] }]) {
    const [result] = await Promise.allSettled([
      pool.call("throwValue", [value]),
    ]);
    assertEquals(result, { status: "rejected", reason: value });
  }
});

Deno.test("what cannot be cloned fails its own call and no other", async () => {
  await using pool = newPool();
  await warmUp(pool);
  const [thread] = pool.threads;
  const bad = { 100: () => {}, 200: Symbol(), 300: { deep: [() => {}] } };
  const results = await Promise.allSettled(
    range(500).map((i) =>
      i === 400
        ? pool.call("giveFunction", [])
        : pool.call("echo", [bad[i] ?? i])
    ),
  );
  for (const [i, { value, reason }] of results.entries()) {
    if (i in bad) {
      assertInstanceOf(reason, IllegalArgumentError);
      assertMatch(reason.message, /"echo": args must be cloneable/);
    } else if (i === 400) {
      assertInstanceOf(reason, IllegalStateError);
      assertMatch(reason.message, /result of "giveFunction"/);
    } else assertEquals(value, i);
  }
  assertEquals(pool.threads, [thread]);
});

Deno.test("a loop of calls that cannot be sent lets timers fire", async () => {
  await using pool = newPool();
  let hasFired = false;
  setTimeout(() => hasFired = true, 1);
  for (let tries = 0; !hasFired; tries++) {
    assert(tries < 20_000);
    await assertRejects(() => pool.call("echo", [() => {}]));
  }
});

// On Deno, some depths can be written by the pool and not read by the worker.
Deno.test("an argument that is nested too deeply fails its own call and no other", async () => {
  await using pool = newPool();
  await warmUp(pool);
  const [thread] = pool.threads;
  const calls = [];
  for (let depth = 0, chain = {}; depth <= 5000; depth++, chain = { chain }) {
    if (depth % 500 !== 0) continue;
    for (const argument of [chain, transfer({ chain }, [])]) {
      const deep = pool.call("threadName", [argument]).catch((error) => {
        assertInstanceOf(error, IllegalArgumentError);
        assertMatch(error.message, /args must be cloneable/);
      });
      calls.push(deep, pool.call("count", []));
    }
  }
  await Promise.all(calls);
  assertEquals([await pool.call("count", []), pool.threads], [23, [thread]]);
});

Deno.test("transfer moves an argument and a result", async () => {
  await using pool = newPool();
  const bytes = Uint8Array.of(1, 2, 3);
  assertStrictEquals(transfer(bytes, [bytes.buffer]), bytes);
  assertEquals(await pool.call("doubleBytes", [bytes]), Uint8Array.of(2, 4, 6));
  assertEquals([bytes.length, await pool.call("keptLength", [])], [0, 0]);
});

Deno.test("a call that does not start leaves its buffers in place", async () => {
  await using pool = newPool();
  const bytes = Uint8Array.of(1, 2, 3);
  const marked = () => transfer(bytes, [bytes.buffer]);
  await assertRejects(() => pool.call("missing", [marked()]), Error, "missing");
  const signal = AbortSignal.abort();
  await assertRejects(() => pool.call("echo", [marked()], { signal }));
  await assertRejects(
    () => pool.call("echo", [marked(), () => {}]),
    IllegalArgumentError,
    "cloneable",
  );
  // The marks are used up, so this one is copied.
  assertEquals(await pool.call("echo", [bytes]), Uint8Array.of(1, 2, 3));
  assertEquals(bytes.length, 3);
  const uncloneable = transfer({ f() {} }, []);
  await assertRejects(
    () => pool.call("echo", [uncloneable]),
    IllegalArgumentError,
  );
});

Deno.test("map gives results in order, and a failure closes the source", async () => {
  await using pool = newPool({ size: 2 });
  const results = [];
  for await (const value of pool.map("later", range(50))) results.push(value);
  assertEquals(results, range(50));

  let closed = false;
  async function* source() {
    try {
      for (;;) yield 600;
    } finally {
      closed = true;
    }
  }
  const timingOut = pool.map("loop", [undefined], { timeout: 0.01 });
  await assertRejects(() => timingOut.next(), lib.TimeoutError);
  await assertRejects(() => pool.map("throwValue", source()).next());
  assert(closed);
});

Deno.test("map reads a synchronous source in the context of its reader", async () => {
  await using pool = newPool();
  function* source() {
    for (const _ of range(5)) yield lib.currentThread().name;
  }
  const names = [];
  await lib.newThread(async () => {
    for await (const name of pool.map("echo", source())) names.push(name);
  }, { name: "reader" }).join();
  assertEquals(names, Array(5).fill("reader"));
});

Deno.test("threads start on demand, up to size", async () => {
  await using pool = newPool({ size: 3 });
  assertEquals(pool.threads, []);
  for (const i of range(20)) await pool.call("echo", [i]);
  assertEquals(pool.threads.length, 1);
  await warmUp(pool);
  assertEquals(pool.threads.map((thread) => thread.isAlive), [
    true,
    true,
    true,
  ]);
  assertStrictEquals(pool.threads[0], pool.threads[0]);
  assertNotEquals(pool.threads[0].name, pool.threads[1].name);
});

Deno.test("bad arguments are refused", async () => {
  const refuses = (code, text) =>
    assertThrows(code, IllegalArgumentError, text);
  for (const url of ["./work.js", "C:\\work.js", undefined, {}]) {
    refuses(() => new WorkerPool(url), "import.meta.url");
  }
  for (const size of [0, 1.5, Infinity]) {
    refuses(() => new WorkerPool(WORK, { size }), "size");
  }
  refuses(() => new WorkerPool(WORK, 4), "options");
  refuses(() => new WorkerPool(WORK, { name: 1 }), "name");
  refuses(() => new WorkerPool(WORK, { grace: NaN }), "grace");
  refuses(() => new WorkerPool(WORK, { maxQueue: -1 }), "maxQueue");
  const bytes = new Uint8Array(1);
  refuses(() => transfer(1, []), "value");
  refuses(() => transfer(bytes, bytes.buffer), "buffers");
  refuses(() => transfer(bytes, [bytes]), "give its `buffer`");

  await using pool = newPool();
  refuses(() => pool.map("echo", 5), "source");
  const rejects = (args, text) =>
    assertRejects(() => pool.call(...args), IllegalArgumentError, text);
  await rejects([() => {}, []], "name");
  await rejects(["echo", 5], "args");
  await rejects(["echo", [], { timeout: NaN }], "timeout");
  await rejects(["echo", [], { signal: {} }], "signal");
  assertEquals(pool.threads, []);
});

Deno.test("numbers keep their value and their order among other results", async () => {
  await using pool = newPool();
  await warmUp(pool);
  const odd = [-0, NaN, -Infinity, 2 ** 53, 5e-324, "text", null, 1n];
  const values = range(5000).map((i) => i % 3 ? i / 7 : odd[i / 3 % 8]);
  const results = await Promise.all(values.map((x) => pool.call("echo", [x])));
  assert(results.every((result, i) => Object.is(result, values[i])));
});
