import { show } from "../_core/check.ts";
import { IllegalArgumentError, IllegalStateError } from "../_core/errors.ts";

/**
 * Throws `IllegalArgumentError` unless `condition` holds. It is exported as
 * `require` too, a name that code compiled to CommonJS cannot import.
 *
 * With `args`, the message is a format with `%s`, `%d` and `%%`; without, it is
 * plain text. A message or an argument that is a function is called, and only
 * on failure.
 *
 * @example
 * ```ts
 * import { IllegalArgumentError, require } from "@tinyts/utils";
 * import { assertThrows } from "@std/assert";
 *
 * function half(n: number) {
 *   require(n % 2 === 0, "%d is odd", n);
 *   return n / 2;
 * }
 * assertThrows(() => half(3), IllegalArgumentError, "3 is odd");
 * ```
 */
export function requireArgument(
  condition: unknown,
  message?: string | (() => string),
  ...args: unknown[]
): asserts condition {
  if (!condition) throw new IllegalArgumentError(format(message, args));
}

/**
 * Throws `IllegalStateError` unless `condition` holds. The message is made as
 * for {@linkcode requireArgument}.
 *
 * @example
 * ```ts
 * import { IllegalStateError, requireState } from "@tinyts/utils";
 * import { assertThrows } from "@std/assert";
 *
 * const isOpen = false;
 * assertThrows(() => requireState(isOpen, "closed"), IllegalStateError);
 * ```
 */
export function requireState(
  condition: unknown,
  message?: string | (() => string),
  ...args: unknown[]
): asserts condition {
  if (!condition) throw new IllegalStateError(format(message, args));
}

// A format that does not match its arguments must not hide the failure that it
// describes: a spare verb stays, and spare arguments follow the text.
function format(message: unknown, args: unknown[]): string {
  const template = toText(message ?? "Requirement failed");
  if (args.length === 0) return template;
  const texts = args.map(toText);
  const text = template.replace(
    /%[sd%]/g,
    (verb) => verb === "%%" ? "%" : texts.shift() ?? verb,
  );
  return [text, ...texts].join(" ");
}

function toText(source: unknown): string {
  const value = typeof source === "function" ? source() : source;
  try {
    return String(value);
  } catch {
    return show(value);
  }
}
