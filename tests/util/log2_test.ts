import { assertEquals, assertThrows } from "@std/assert";
import { IllegalArgumentError, log2 } from "@tinyts/utils";

Deno.test("log2 is exact on both sides of every power of two", () => {
  assertEquals([1, 7, 8, 2 ** 62, 2n ** 62n].map(log2), [0, 2, 3, 62, 62]);
  for (let bits = 1; bits < 1100; bits++) {
    const power = 1n << BigInt(bits);
    assertEquals([power - 1n, power].map(log2), [bits - 1, bits]);
    if (bits > 1023) continue;
    const under = Math.floor(Number(power) * (1 - 2 ** -53));
    assertEquals([under, Number(power)].map(log2), [bits - 1, bits]);
  }
});

Deno.test("log2 refuses all but positive integers", () => {
  for (const n of [0, 0n, -1, -1n, 1.5, NaN, Infinity, "8"]) {
    assertThrows(() => log2(n), IllegalArgumentError, "positive integer");
  }
});
