import { chosenMode } from "../_core/chosen_mode.ts";
import { silentMode, standardMode } from "../text/printing_mode.ts";

/**
 * Prints `mark`, or `.`, and returns `value`, to show progress from inside an
 * expression. It prints no prefix in any mode, and nothing in `silentMode`. Any
 * other second argument is ignored, such as the index that `map` passes.
 *
 * @example
 * ```ts
 * import { dot, printout } from "@tinyts/utils";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(printout(() => [1, 2, 3].map(dot)), "...");
 * assertEquals(printout(() => dot(1, { mark: "#" })), "#");
 * ```
 */
export function dot<T>(
  value: T,
  options?: { mark?: string } | NonNullable<unknown> | null,
): T {
  // `set.forEach(dot)` passes the element here, whose `mark` is not meant for us.
  const symbol = arguments.length === 2 &&
    (options as { mark?: unknown })?.mark;
  mark(typeof symbol === "string" ? symbol : ".");
  return value;
}

/**
 * Like {@linkcode dot}, with `*`.
 *
 * @example
 * ```ts
 * import { printout, star } from "@tinyts/utils";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(printout(() => assertEquals(star(6) * star(7), 42)), "**");
 * ```
 */
export function star<T>(value: T): T {
  mark("*");
  return value;
}

function mark(symbol: string): void {
  if (chosenMode.getStore()?.mode !== silentMode) standardMode.print(symbol);
}
