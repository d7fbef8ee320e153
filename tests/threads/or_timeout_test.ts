import { assertEquals, assertMatch, assertRejects } from "@std/assert";
import {
  completeOnTimeout,
  currentThread,
  IllegalArgumentError,
  newThread,
  orTimeout,
  sleep,
  TimeoutError,
  withTimeout,
} from "@tinyts/utils";
import { captureErrors, fakeClock, never, watch } from "../_support.ts";

Deno.test("a settled promise wins even at zero seconds", async () => {
  assertEquals(await orTimeout(Promise.resolve(1), 0), 1);
  assertEquals(await orTimeout({ then: (go) => go(2) }, -1), 2);
  await assertRejects(
    () => orTimeout(Promise.reject(new RangeError()), 0),
    RangeError,
  );
  assertEquals(await completeOnTimeout(Promise.resolve(1), 0, () => 2), 1);
  await assertRejects(() => orTimeout(never(), 0), TimeoutError);
});

Deno.test("onTimeout runs in the caller's thread, only at a timeout", async () => {
  using errors = captureErrors();
  const calls = [];
  const onTimeout = () => {
    calls.push(currentThread().name);
    throw new Error("clumsy");
  };
  await orTimeout(Promise.resolve(), 9, { onTimeout });
  const thread = newThread(() => orTimeout(never(), 0.001, { onTimeout }), {
    name: "caller",
  });
  await assertRejects(() => thread.join(), TimeoutError, "caller");
  assertEquals(calls, ["caller"]);
  assertMatch(errors.lines.join(), /clumsy/);
});

Deno.test("the promise can beat a running fallback, unless strict", async () => {
  using clock = fakeClock();
  const after = (seconds, value) => sleep(seconds).then(() => value);
  const race = (options) =>
    watch(
      completeOnTimeout(after(2, "promise"), 1, () =>
        after(2, "fallback"), options),
    );
  const seen = [
    race(),
    race({ strict: true }),
    watch(completeOnTimeout(never(), 1, () => JSON.parse(""))),
  ];
  await clock.tick(3);
  assertEquals(seen.map((s) => s.error?.name ?? s.value), [
    "promise",
    "fallback",
    "SyntaxError",
  ]);
});

Deno.test("both reject bad arguments", async () => {
  await assertRejects(
    () => orTimeout(never, 1),
    IllegalArgumentError,
    "received a function",
  );
  await assertRejects(
    () => completeOnTimeout(never(), 1, "value"),
    IllegalArgumentError,
    "fallback",
  );
});

Deno.test("a limit that is left out is no limit", async () => {
  assertEquals(await orTimeout(sleep(0.005)), true);
  assertEquals(await completeOnTimeout(sleep(0.005), undefined, () => 0), true);
  assertEquals(await withTimeout(undefined, () => sleep(0.005)), true);
});
