import { assertEquals, assertThrows } from "@std/assert";
import * as fc from "fast-check";
import {
  IllegalArgumentError,
  printf,
  printout,
  silentMode,
  Some,
} from "@tinyts/utils";

const formatted = (...args) => printout(() => printf(...args));

function assertAll(rows) {
  for (const [expected, ...args] of rows) {
    assertEquals(formatted(...args), expected);
  }
}

Deno.test("printf writes text", () => {
  assertAll([
    ["100%\n", "100%%%n"],
    ["%d $& %n", "%s %s %s", "%d", "$&", "%n"],
    ["  ab|ab  |a", "%4s|%-4s|%.1s", "ab", "ab", "ab"],
    ["  👍🏽|", "%3.1s|", "👍🏽👍🏽"],
    [
      "null undefined 1 Symbol(s)",
      "%s %s %s %s",
      null,
      undefined,
      1n,
      Symbol("s"),
    ],
    [
      "{ a: 1 } [ 1, 2 ] Some(1) Error: no",
      "%s %s %s %s",
      { a: 1 },
      [1, 2],
      Some(1),
      new Error("no"),
    ],
    ["[Object: null prototype] {}", "%s", Object.create(null)],
    ['1n {"a":[1]} false', "%v %j %t", 1n, { a: [1] }, false],
    ["A😀 é", "%c%c%2c", 65, 0x1f600, "é"],
  ]);
});

Deno.test("printf follows C in %u, in length modifiers and in a precision for integers", () => {
  assertAll([
    ["     005 5 5", "%08.3d %u %ld", 5, 5, 5],
    ["   0ff|00005|  |", "%06.3x|%05.*d|%2.0d|", 255, -1, 5, 0],
    [
      "1 2 3 4 a 0.5 1.0",
      "%hhd %hi %llu %zu %lx %lg %.1Lf",
      1,
      2,
      3n,
      4,
      10,
      0.5,
      1,
    ],
    ["trued 1d", "%td %jd", true, 1],
  ]);
});

Deno.test("printf writes integers of any size", () => {
  assertAll([
    ["7 -7 0 +7  7", "%d %i %d %+d % d", 7, -7, -0, 7, 7],
    ["  -7|-7  |-007|7   |007", "%4d|%-4d|%04d|%-04d|%.3d", -7, -7, -7, 7, 7],
    ["101 17 ff FF -ff", "%b %o %x %X %x", 5, 15, 255, 255, -255],
    ["0b101 0o17 0x00ff 0XFF", "%#b %#o %#06x %#X", 5, 15, 255, 255],
    ["18446744073709551616 1000000000000000000000", "%d %d", 2n ** 64n, 1e21],
    ["999 -1,000 123,456,789", "%,d %,d %,d", 999, -1000, 123456789n],
    [
      "  7|7  |1.50|1.500000",
      "%*d|%*d|%.*f|%.*f",
      3,
      7,
      -3,
      7,
      2,
      1.5,
      -1,
      1.5,
    ],
  ]);
});

Deno.test("printf writes fractions", () => {
  assertAll([
    ["3.141593 3 3 10.0", "%f %.0f %.F %.1f", Math.PI, Math.PI, 2.5, 9.96],
    [
      "-003.14|+3.14|-0.0|1,234.5000",
      "%07.2f|%+.2f|%.1f|%,.4f",
      -3.14,
      3.14,
      -0,
      1234.5,
    ],
    ["0.10000000000000000555", "%.20f", 0.1],
    [
      "1000000000000000000000.0 9007199254740993",
      "%.1f %.0f",
      1e21,
      2n ** 53n + 1n,
    ],
    [
      "1.234500e+03 1.0E-07 1e+100 0.0e+00",
      "%e %.1E %.0e %.1e",
      1234.5,
      1e-7,
      1e100,
      0,
    ],
    [
      "100000 1e+06 0.0001 1.5E-05 0 100.5",
      "%g %g %g %G %g %g",
      1e5,
      999999.5,
      1e-4,
      1.5e-5,
      0,
      100.5,
    ],
    ["     1.5|2e+01|1.5e+10", "%8g|%.0g|%g", 1.5, 20, 1.5e10],
    ["  NaN -Infinity +Infinity", "%05f %e %+g", NaN, -Infinity, Infinity],
  ]);
});

Deno.test("printf's numbers read back", () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true }), fc.bigInt(), (x, n) => {
      assertEquals(formatted("%.16e %.17g", x, x).split(" ").map(Number), [
        x,
        x,
      ]);
      assertEquals(BigInt(formatted("%,d", n).replaceAll(",", "")), n);
    }),
    { seed: 1, numRuns: 500 },
  );
});

Deno.test("printf refuses a mismatch and prints nothing, in silentMode too", () => {
  for (
    const [message, ...args] of [
      ["format must be a string", 5],
      ["an argument for %s", "%d %s", 1],
      ["argument 2 must have a verb", "%d", 1, 2],
      ["argument 1 (%d) must be an integer, received 1.5", "%d", 1.5],
      ["be an integer", "%x", "1"],
      ["be an integer of at least 0", "%u", -1],
      ['received "%l"', "%lt", true],
      ["be an integer", "%*d", "3", 1],
      ["be a number", "%f", "1"],
      ["be a number", "%e", 10n ** 400n],
      ["true or false", "%t", 0],
      ["one character", "%c", "ab"],
      ["one character", "%c", -1],
      ["JSON", "%j", 1n],
      ["JSON", "%j", undefined],
      ['received "%"', "100%"],
      ['received "%q"', "%q", 1],
      ['received "%5n"', "%5n"],
      ['received "%05s"', "%05s", "a"],
      ["at most 100", "%.101f", 1],
      ["be left out", "%.1c", "a"],
      ["width", "%9999999999d", 1],
    ]
  ) {
    for (const f of [printf, silentMode.printf]) {
      const refused = () =>
        assertThrows(() => f(...args), IllegalArgumentError, message);
      assertEquals(printout(refused), "");
    }
  }
});
