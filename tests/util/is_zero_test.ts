import { assertEquals, assertThrows } from "@std/assert";
import { IllegalArgumentError, isZero } from "@tinyts/utils";
import { fixed } from "./_decimal.ts";

Deno.test("isZero knows numbers, bigints and decimal objects", () => {
  const zeros = [0, -0, 0n, fixed(0)];
  const others = [5e-324, -1, NaN, -1n, fixed(-0.001), fixed(NaN)];
  assertEquals([...zeros, ...others].filter(isZero), zeros);
});

Deno.test("isZero refuses the rest", () => {
  for (const value of ["", "0", null, undefined, false, {}]) {
    assertThrows(() => isZero(value), IllegalArgumentError, "value must");
  }
});
