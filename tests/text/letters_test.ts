import { assert, assertEquals } from "@std/assert";
import { CharLetters, StringLetters } from "@tinyts/utils";

Deno.test("the letters are A to Z, and cannot be changed", () => {
  const codes = Array.from({ length: 26 }, (_, i) => 65 + i);
  const letters = [...String.fromCodePoint(...codes)];
  assertEquals(Object.entries(StringLetters), letters.map((l) => [l, l]));
  assertEquals(
    Object.entries(CharLetters),
    letters.map((l, i) => [l, codes[i]]),
  );
  assert(Object.isFrozen(StringLetters) && Object.isFrozen(CharLetters));
});
