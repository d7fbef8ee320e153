import { assert, assertEquals, assertRejects, assertThrows } from "@std/assert";
import {
  before,
  IllegalArgumentError,
  limitedStack,
  StackOverflowError,
  times,
} from "@tinyts/utils";

Deno.test("times is synchronous for synchronous code, and in sequence for async", async () => {
  const events = [];
  assertEquals(times(2, (i) => events.push(i)), undefined);
  times(-1, () => events.push("never"));
  await times(2, async (i) => {
    events.push(`start ${i}`);
    await null;
    events.push(`end ${i}`);
  });
  assertEquals(events, [0, 1, "start 0", "end 0", "start 1", "end 1"]);
  assert(times(0, async () => {}) instanceof Promise);
});

Deno.test("times throws or rejects, as its code would", async () => {
  assertThrows(
    () => times(1.5, () => {}),
    IllegalArgumentError,
    "n must be an integer, received 1.5",
  );
  await assertRejects(() => times(NaN, async () => {}), IllegalArgumentError);
  assertThrows(
    () => times(1, Promise.resolve()),
    IllegalArgumentError,
    "() => work()",
  );
});

Deno.test("before gives the earlier value once the code has ended", async () => {
  let c = 0;
  assertEquals([before(c, () => c++), c], [0, 1]);
  assertEquals([await before(c, () => Promise.resolve().then(() => c++)), c], [
    1,
    2,
  ]);
});

Deno.test("limitedStack translates a stack overflow and nothing else", async () => {
  const endless = () => 1 + endless();
  assert(
    assertThrows(() => limitedStack(endless), StackOverflowError)
      .cause instanceof RangeError,
  );
  await assertRejects(
    () => limitedStack(async () => endless(await null)),
    StackOverflowError,
  );
  assertThrows(() => limitedStack(() => new Array(-1)), RangeError, "length");
  assertEquals(
    await limitedStack(() => Promise.reject(null)).catch((e) => e),
    null,
  );
  assertEquals([
    limitedStack(() => 1),
    await limitedStack(() => Promise.resolve(2)),
  ], [1, 2]);
});
