import {
  assertAlmostEquals,
  assertEquals,
  assertGreaterOrEqual,
  assertRejects,
} from "@std/assert";
import {
  IllegalArgumentError,
  sleep,
  timeIt,
  timeOf,
  zipWithDuration,
} from "@tinyts/utils";
import { fakeClock } from "../_support.ts";

Deno.test("timeOf, timeIt and zipWithDuration measure seconds", async () => {
  using clock = fakeClock();
  assertAlmostEquals(timeOf(() => clock.spin(1.5)), 1.5);
  assertEquals(timeIt(() => "x"), ["x", 0]);
  const slept = sleep(5);
  await clock.tick(2);
  const results = [timeIt(() => slept), zipWithDuration(slept)];
  await clock.tick(3);
  for (const [value, seconds] of await Promise.all(results)) {
    assertEquals(value, true);
    assertAlmostEquals(seconds, 3);
  }
  await assertRejects(
    () => zipWithDuration(() => 1),
    IllegalArgumentError,
    "promise",
  );
});

Deno.test("they count fake time even where performance.now is real", async () => {
  using clock = fakeClock({ performance: false });
  const seconds = timeOf(() => sleep(500));
  await clock.tick(500);
  assertGreaterOrEqual(await seconds, 499.999);
});
