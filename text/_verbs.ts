// What each letter of a `printf` format takes, and how it writes it.
import { skipGraphemes } from "./_graphemes.ts";
import { display } from "./_runtime.ts";

export interface Spec {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
}

export interface Verb {
  readonly flags: string;
  /** Left out if the verb takes no precision. */
  readonly maxPrecision?: number;
  /** What `accepts` asks for, in the words of an error message. */
  readonly rule: string;
  accepts(value: unknown): boolean;
  /** Pads with zeros if asked to, but not with spaces. */
  write(value: unknown, spec: Spec): string;
}

// The most that `toFixed` and `toExponential` give.
const MAX_DIGITS = 100;

export function verbFor(letter: string): Verb | undefined {
  switch (letter) {
    case "s":
      return textVerb(ownText);
    case "v":
      return textVerb(display);
    case "j":
      return plainVerb("have a JSON form", hasJson, JSON.stringify);
    case "t":
      return plainVerb(
        "be true or false",
        (x) => typeof x === "boolean",
        String,
      );
    case "c":
      return plainVerb(
        "be a code point or one character",
        isCharacter,
        (x) => typeof x === "number" ? String.fromCodePoint(x) : String(x),
      );
    case "d":
    case "i":
      return integerVerb(",", "", (n) => n.toString());
    case "u":
      return {
        ...integerVerb(",", "", (n) => n.toString()),
        // C would wrap it around, at a size that a value here does not have.
        rule: "be an integer of at least 0",
        accepts: (value) => isInteger(value) && value >= 0,
      };
    case "b":
      return integerVerb("#", "0b", (n) => n.toString(2));
    case "o":
      return integerVerb("#", "0o", (n) => n.toString(8));
    case "x":
      return integerVerb("#", "0x", (n) => n.toString(16));
    case "X":
      return integerVerb("#", "0X", (n) => n.toString(16).toUpperCase());
    case "f":
    case "F":
      return floatVerb(fixed);
    case "e":
      return floatVerb(exponential);
    case "E":
      return floatVerb((n, digits) => exponential(n, digits).toUpperCase());
    case "g":
      return floatVerb(general);
    case "G":
      return floatVerb((n, digits) => general(n, digits).toUpperCase());
  }
}

function plainVerb(
  rule: string,
  accepts: Verb["accepts"],
  toText: (value: unknown) => string,
): Verb {
  return { flags: "-", rule, accepts, write: (value) => toText(value) };
}

function textVerb(toText: (value: unknown) => string): Verb {
  return {
    flags: "-",
    maxPrecision: Infinity,
    rule: "be given",
    accepts: () => true,
    write(value, { precision }) {
      const text = toText(value);
      if (precision === undefined) return text;
      return text.slice(0, skipGraphemes(text, precision).end);
    },
  };
}

function integerVerb(
  flag: string,
  prefix: string,
  toDigits: (n: bigint) => string,
): Verb {
  return {
    flags: `-+ 0${flag}`,
    maxPrecision: MAX_DIGITS,
    rule: "be an integer",
    accepts: isInteger,
    write(value, spec) {
      const n = BigInt(value as number | bigint);
      const digits = toDigits(n < 0n ? -n : n);
      const head = sign(n < 0n, spec) +
        (spec.flags.includes("#") ? prefix : "");
      const { precision } = spec;
      if (precision === undefined) return join(head, digits, spec);
      // As in C, a precision alone says how many zeros there are, even for 0.
      const padded = (n === 0n ? "" : digits).padStart(precision, "0");
      return join(head, padded, { ...spec, width: 0 });
    },
  };
}

function isInteger(value: unknown): value is number | bigint {
  return typeof value === "bigint" || Number.isInteger(value);
}

type Magnitude = number | bigint;

function floatVerb(toDigits: (n: Magnitude, digits: number) => string): Verb {
  return {
    flags: "-+ 0,",
    maxPrecision: MAX_DIGITS,
    rule: "be a number",
    accepts: (value) =>
      typeof value === "number" ||
      (typeof value === "bigint" && Number.isFinite(Number(value))),
    write(value, spec) {
      const n = value as Magnitude;
      if (Number.isNaN(n)) return "NaN";
      const isNegative = n < 0 || Object.is(n, -0);
      const head = sign(isNegative, spec);
      if (!Number.isFinite(Number(n))) return `${head}Infinity`;
      return join(
        head,
        toDigits(isNegative ? -n : n, spec.precision ?? 6),
        spec,
      );
    },
  };
}

function sign(isNegative: boolean, { flags }: Spec): string {
  if (isNegative) return "-";
  return flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
}

// Zeros go between the sign or prefix and the digits.
function join(head: string, digits: string, { flags, width }: Spec): string {
  if (flags.includes(",")) digits = digits.replace(/^\d+/, inThousands);
  const hasZeros = flags.includes("0") && !flags.includes("-");
  return head + (hasZeros ? digits.padStart(width - head.length, "0") : digits);
}

function inThousands(digits: string): string {
  const lead = digits.length % 3 || 3;
  return digits.slice(0, lead) + digits.slice(lead).replace(/.../g, ",$&");
}

function fixed(n: Magnitude, digits: number): string {
  // From 1e21 on, `toFixed` gives an exponent.
  if (typeof n === "number" && n < 1e21) return n.toFixed(digits);
  return BigInt(n) + (0).toFixed(digits).slice(1);
}

function exponential(n: Magnitude, digits: number): string {
  return Number(n).toExponential(digits).replace(/(?<=e.)\d$/, "0$&");
}

function general(n: Magnitude, digits: number): string {
  const significant = Math.max(digits, 1);
  let text = exponential(n, significant - 1);
  const exponent = Number(text.split("e")[1]);
  if (exponent >= -4 && exponent < significant) {
    text = Number(n).toPrecision(significant);
  }
  return text.includes(".") ? text.replace(/\.?0*(?=e|$)/, "") : text;
}

// `String(value)`, except where that would say "[object Object]" or flatten.
function ownText(value: unknown): string {
  if (typeof value !== "object" || value === null) return String(value);
  const isPlain = Array.isArray(value) || typeof value.toString !== "function";
  const text = isPlain ? undefined : String(value);
  return text === undefined || text.startsWith("[object ")
    ? display(value)
    : text;
}

function hasJson(value: unknown): boolean {
  try {
    return JSON.stringify(value) !== undefined;
  } catch {
    return false;
  }
}

function isCharacter(value: unknown): boolean {
  if (typeof value === "string") return skipGraphemes(value, 2).count === 1;
  return Number.isInteger(value) && Number(value) >= 0 &&
    Number(value) <= 0x10ffff;
}
