import { assertEquals, assertThrows } from "@std/assert";
import { IllegalArgumentError, pow } from "@tinyts/utils";
import { fixed } from "./_decimal.ts";

Deno.test("pow keeps the type of its base", () => {
  for (
    const [base, exponent, power] of [[0, 0, 1], [0, 3, 0], [2, 10, 1024], [
      -2,
      3,
      -8,
    ], [-2, 4, 16]]
  ) {
    for (const type of [Number, BigInt, fixed]) {
      assertEquals(pow(type(base), exponent), type(power));
      assertEquals(pow(type(base), BigInt(exponent)), type(power));
    }
  }
  assertEquals(pow(0.5, 3), 0.125);
  assertEquals(pow(3n, 40), 12157665459056928801n);
});

Deno.test("pow keeps the parity of a huge exponent", () => {
  for (const even of [2n ** 60n, 2n ** 2000n]) {
    assertEquals([-1, 1, -2].map((n) => pow(n, even)), [1, 1, Infinity]);
    assertEquals([-1, 1, -2].map((n) => pow(n, even + 1n)), [-1, 1, -Infinity]);
  }
});

Deno.test("pow refuses bad arguments", () => {
  for (const exponent of [-1, -1n, 0.5, NaN, Infinity, "2"]) {
    assertThrows(() => pow(2, exponent), IllegalArgumentError, "exponent must");
  }
  assertThrows(
    () => pow(fixed(1), 2n ** 53n),
    IllegalArgumentError,
    "exponent must",
  );
  assertThrows(() => pow("2", 2), IllegalArgumentError, "base must");
});
