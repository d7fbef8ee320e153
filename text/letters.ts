/**
 * A capital of the English alphabet.
 *
 * @internal
 */
// deno-fmt-ignore
export type Letter =
  | "A" | "B" | "C" | "D" | "E" | "F" | "G" | "H" | "I" | "J" | "K" | "L" | "M"
  | "N" | "O" | "P" | "Q" | "R" | "S" | "T" | "U" | "V" | "W" | "X" | "Y" | "Z";

function byLetter(valueOf: (letter: string) => unknown): unknown {
  const letters = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
  return Object.freeze(
    Object.fromEntries(letters.map((letter) => [letter, valueOf(letter)])),
  );
}

/**
 * `A` to `Z` as one-letter strings, for test data without quotes.
 *
 * @example
 * ```ts
 * import { StringLetters } from "@tinyts/utils/text";
 * import { assertEquals } from "@std/assert";
 *
 * const { A, B, C } = StringLetters;
 * assertEquals([C, A, B].join(""), "CAB");
 * ```
 */
export const StringLetters = /* @__PURE__ */ byLetter(
  (letter) => letter,
) as { readonly [L in Letter]: L };

/**
 * `A` to `Z` as code points.
 *
 * @example
 * ```ts
 * import { CharLetters } from "@tinyts/utils/text";
 * import { assertEquals } from "@std/assert";
 *
 * const { H, I } = CharLetters;
 * assertEquals(String.fromCodePoint(H, I), "HI");
 * ```
 */
export const CharLetters = /* @__PURE__ */ byLetter(
  (letter) => letter.codePointAt(0),
) as { readonly [L in Letter]: number };
