import { assertEquals, assertThrows } from "@std/assert";
import { IllegalArgumentError, isEven, isOdd } from "@tinyts/utils";

Deno.test("integers of any sign and size are even or odd, and no other number", () => {
  const even = [0, -0, 2, -2, 2 ** 53, 1e300, 0n, -(2n ** 70n)];
  const odd = [1, -1, 2 ** 53 - 1, -3n, 2n ** 70n + 1n];
  const all = [...even, ...odd, 0.5, -1.5, NaN, Infinity];
  assertEquals([all.filter(isEven), all.filter(isOdd)], [even, odd]);
});

Deno.test("parity refuses what is not numeric", () => {
  assertThrows(() => isEven("2"), IllegalArgumentError, 'received "2"');
  assertThrows(() => isOdd(null), IllegalArgumentError, "received null");
});
