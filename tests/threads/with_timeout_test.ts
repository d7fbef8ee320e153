import {
  assert,
  assertEquals,
  assertInstanceOf,
  assertRejects,
} from "@std/assert";
import {
  checkInterrupted,
  IllegalArgumentError,
  InterruptedError,
  isInterrupted,
  newThread,
  sleep,
  TimeoutError,
  withSignal,
  withTimeout,
} from "@tinyts/utils";
import { fakeClock, never, watch } from "../_support.ts";

Deno.test("a TimeoutError says which limit and which thread", async () => {
  using clock = fakeClock();
  const seen = watch(
    newThread(() => withTimeout(1.5, never), { name: "loader" }).join(),
  );
  await clock.tick(1.5);
  assertEquals(
    seen.error.message,
    'Time limit of 1.5 seconds exceeded in thread "loader"',
  );
});

Deno.test("a result stands unless something noticed the expiry", async () => {
  using clock = fakeClock();
  const overrun = (then) => withTimeout(1, () => (clock.spin(2), then()));
  assertEquals(await overrun(() => "unnoticed"), "unnoticed");
  await assertRejects(() => overrun(() => JSON.parse("")), SyntaxError);
  await assertRejects(() => overrun(isInterrupted), TimeoutError);
  await assertRejects(() => overrun(checkInterrupted), TimeoutError);
  await assertRejects(() => overrun(() => sleep(0)), TimeoutError);
  assertEquals(await withTimeout(-1, () => Promise.resolve(1)), 1);
  await assertRejects(
    () => withTimeout(0, checkInterrupted),
    TimeoutError,
    "0 seconds",
  );
});

for (const performance of [true, false]) {
  Deno.test(`an outer limit is not an inner TimeoutError, performance faked: ${performance}`, async () => {
    using clock = fakeClock({ performance });
    for (
      const [outer, inner, name] of [[100, 200, "AbortError"], [
        100,
        100,
        "AbortError",
      ], [200, 100, "TimeoutError"]]
    ) {
      let caught;
      const seen = watch(
        withTimeout(
          outer,
          () => withTimeout(inner, never).catch((e) => void (caught = e)),
        ),
      );
      await clock.tick(100);
      assertEquals(caught.name, name);
      assertEquals(seen.state, name === "AbortError" ? "rejected" : "resolved");
      if (seen.error) {
        assert(
          seen.error instanceof TimeoutError && caught.cause === seen.error,
        );
      }
    }
  });
}

Deno.test("of two expired limits, the outer one wins", async () => {
  using clock = fakeClock();
  let caught;
  const late = () => (clock.spin(5), checkInterrupted());
  const outer = withTimeout(
    2,
    () => withTimeout(1, late).catch((e) => caught = e),
  );
  await assertRejects(() => outer, TimeoutError, "2 seconds");
  assertInstanceOf(caught, InterruptedError);
});

Deno.test("a limit of 30 days waits 30 days", async () => {
  using clock = fakeClock();
  const seen = watch(withTimeout(30 * 86400, never));
  const daemon = watch(
    newThread(() => withTimeout(30 * 86400, never), { daemon: true }).join(),
  );
  await clock.tick(30 * 86400 - 1);
  assertEquals([seen.state, daemon.state], ["pending", "pending"]);
  await clock.tick(1);
  assertEquals([seen.error.name, daemon.error.name], [
    "TimeoutError",
    "TimeoutError",
  ]);
});

Deno.test("withSignal runs nothing for an aborted signal", async () => {
  const call = withSignal(AbortSignal.abort("gone"), () => assert(false));
  assertEquals(
    (await assertRejects(() => call, InterruptedError)).cause,
    "gone",
  );
});

Deno.test("both reject, and do not throw, on bad arguments", async () => {
  const bad = (code, text) => assertRejects(code, IllegalArgumentError, text);
  await bad(() => withTimeout(NaN, never), "seconds");
  await bad(() => withTimeout(1, never()), "() => work()");
  await bad(() => withSignal(undefined, never), "signal");
  await bad(() => withSignal(new AbortController(), never), "signal");
});
