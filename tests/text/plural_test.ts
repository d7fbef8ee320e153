import { assertEquals, assertThrows } from "@std/assert";
import { IllegalArgumentError, plural } from "@tinyts/utils";

Deno.test("plural is singular for 1 and -1 only", () => {
  for (const n of [1, -1, 1n, -1n]) assertEquals(plural(n, "ox", "oxen"), "ox");
  for (const n of [0, 2, -2, 0.5, 1.5, NaN, 0n, 2n ** 64n + 1n]) {
    assertEquals(plural(n, "ox", "oxen"), "oxen");
  }
  assertEquals(plural(2, "s", ""), "");
});

Deno.test("plural guesses regular English and keeps capitals", () => {
  const pairs =
    `cat:cats,DOG:DOGS,platypus:platypuses,box:boxes,city:cities,day:days,
    BOX:BOXES,CITY:CITIES,City:Cities,match:matches,dish:dishes,waltz:waltzes,
    month:months,soliloquy:soliloquies,guy:guys,PhD:PhDs,MP3:MP3s,CAFÉ:CAFÉS,
    USB port:USB ports,big DOG:big DOGS,:`;
  for (const pair of pairs.split(/,\s*/)) {
    const [singular, expected] = pair.split(":");
    assertEquals(plural(2, singular), expected);
  }
});

Deno.test("plural refuses bad arguments", () => {
  assertThrows(() => plural("1", "cat"), IllegalArgumentError, "count must");
  assertThrows(() => plural(1), IllegalArgumentError, "singular must");
  assertThrows(
    () => plural(1, "cat", 2),
    IllegalArgumentError,
    "pluralForm must",
  );
});
