import {
  assertEquals,
  assertFalse,
  assertInstanceOf,
  assertRejects,
} from "@std/assert";
import {
  any,
  currentSignal,
  IllegalArgumentError,
  race,
  sleep,
} from "@tinyts/utils";
import { captureErrors, fakeClock, watch } from "../_support.ts";
import { failsAfter, givesAfter, slowToStop } from "./_support.ts";

const boom = new Error("boom");
const failsAtInterrupt = () =>
  sleep(100).then(() => Promise.reject(new Error("late")));

for (const first of [race, any]) {
  Deno.test(`${first.name} gives the winner's value once the losers have stopped`, async () => {
    using clock = fakeClock();
    using errors = captureErrors();
    const log = [];
    let signal;
    const winner = () => (signal = currentSignal(), givesAfter(1, "won")());
    const seen = watch(
      first([slowToStop(log, "loser"), winner, failsAtInterrupt]),
    );
    await clock.tick(1.5);
    assertEquals(seen.state, "pending");
    await clock.tick(0.5);
    assertEquals([seen.value, log, errors.lines], [
      "won",
      ["loser stopped"],
      [],
    ]);
    assertFalse(signal.aborted);
  });
}

Deno.test("race gives a first failure, and reports a second", async () => {
  using clock = fakeClock();
  using errors = captureErrors();
  const seen = watch(
    race([failsAfter(1, boom), failsAtInterrupt, () => sleep(2)]),
  );
  await clock.tick(1);
  assertEquals([seen.error, errors.lines.length], [boom, 1]);
});

Deno.test("race refuses no functions, and any fails", async () => {
  await assertRejects(() => race([]), IllegalArgumentError, "not be empty");
  await assertRejects(() => race({}), IllegalArgumentError, "an array");
  await assertRejects(() => any([]), AggregateError);
  await assertRejects(() => any([], { stagger: NaN }), IllegalArgumentError);
});

Deno.test("any gives every error, in the order of the functions", async () => {
  using clock = fakeClock();
  using errors = captureErrors();
  const seen = watch(any([failsAfter(2, "a"), failsAfter(1, "b")]));
  await clock.tick(2);
  assertInstanceOf(seen.error, AggregateError);
  assertEquals([seen.error.errors, errors.lines], [["a", "b"], []]);
});

Deno.test("any staggers its starts, and starts the next at each failure", async () => {
  using clock = fakeClock();
  const starts = [];
  const codes = [
    failsAfter(12, boom),
    failsAfter(2, boom),
    givesAfter(100, "slow"),
    givesAfter(100, "slow"),
    givesAfter(1, "won"),
    () => "never started",
  ].map((code) => () => (starts.push(clock.now), code()));
  const seen = watch(any(codes, { stagger: 10 }));
  await clock.tick(23);
  assertEquals([seen.value, starts, clock.timers], [
    "won",
    [0, 10, 12, 12, 22],
    0,
  ]);
});
