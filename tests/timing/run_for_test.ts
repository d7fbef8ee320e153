import {
  assert,
  assertEquals,
  assertFalse,
  assertRejects,
  assertThrows,
} from "@std/assert";
import {
  callFor,
  currentThread,
  IllegalArgumentError,
  InterruptedError,
  newThread,
  runFor,
  sleep,
  unfoldFor,
} from "@tinyts/utils";
import { fakeClock } from "../_support.ts";

Deno.test("runFor runs no step for a negative time, one for zero, and stops on time", async () => {
  using clock = fakeClock();
  const steps = (seconds) => {
    let count = 0;
    assertFalse(runFor(seconds, () => (clock.spin(1), ++count > 0)));
    return count;
  };
  assertEquals([-1, 0, 2.5, 3].map(steps), [0, 1, 3, 3]);
  assert(runFor(0, () => false));
  assertFalse(
    await runFor(-1, async () => await true).then((finished) => finished),
  );
});

Deno.test("0, empty text, null and NaN are states like any other", () => {
  const states = [0, "", null, NaN, false];
  const walk = () => {
    const left = [...states];
    return () => left.shift();
  };
  assertEquals(callFor(60, undefined, walk()), [states, true]);
  const seen = [];
  const next = walk();
  assert(runFor(60, "start", (state) => (seen.push(state), next())));
  assertEquals(seen, ["start", ...states]);
});

for (const performance of [true, false]) {
  Deno.test(`async steps run until time is up, performance faked: ${performance}`, async () => {
    using clock = fakeClock({ performance });
    const results = [
      callFor(250, 0, (n) => sleep(100).then(() => n + 1)),
      unfoldFor(250, 0, (n) => sleep(100).then(() => [-n - 1, n + 1])),
      unfoldFor(
        250,
        0,
        (n) => sleep(100).then(() => n === 0 ? ["a", 1] : ["b"]),
      ),
    ];
    await clock.tick(300);
    assertEquals(await Promise.all(results), [[[1, 2, 3], false], [
      [-1, -2, -3],
      false,
    ], [["a", "b"], true]]);
  });
}

Deno.test("the loops check for interruption between steps", async () => {
  let steps = 0;
  const thread = newThread(() =>
    runFor(60, () => (currentThread().interrupt(), ++steps > 0))
  );
  await assertRejects(() => thread.join(), InterruptedError);
  assertEquals(steps, 1);
});

Deno.test("the loops refuse bad arguments and bad steps", () => {
  assertEquals(unfoldFor(1, 0, () => undefined), [[], true]);
  assertThrows(() => runFor(NaN, () => false), IllegalArgumentError, "seconds");
  assertThrows(() => callFor(1, 0), IllegalArgumentError, "step");
  assertThrows(
    () => unfoldFor(1, 0, () => 5),
    IllegalArgumentError,
    "[value, next]",
  );
});
