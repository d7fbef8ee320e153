import { checkBound, checkFunction } from "../_core/check.ts";
import { lazily } from "./_lazy.ts";

/**
 * Gives `f(0)` to `f(n - 1)`, each computed when it is read; nothing if `n` is
 * negative.
 *
 * @example
 * ```ts
 * import { tabulate } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals([...tabulate(4, (i) => i * i)], [0, 1, 4, 9]);
 * ```
 */
export function tabulate<T>(
  n: number,
  f: (index: number) => T,
): IteratorObject<T, undefined> {
  checkBound("tabulate", "n", n, -Infinity);
  checkFunction("tabulate", "f", f);
  return lazily([], function* () {
    for (let index = 0; index < n; index++) yield f(index);
  });
}

/**
 * Gives `n` values, calling `make` for each when it is read; nothing if `n` is
 * negative.
 *
 * @example
 * ```ts
 * import { fill } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * const rows = [...fill(2, (): string[] => [])];
 * rows[0]?.push("only here");
 * assertEquals(rows, [["only here"], []]);
 * ```
 */
export function fill<T>(
  n: number,
  make: () => T,
): IteratorObject<T, undefined> {
  checkBound("fill", "n", n, -Infinity);
  checkFunction("fill", "make", make);
  return tabulate(n, () => make());
}

/**
 * Calls `make` for each value that is read, for ever.
 *
 * @example
 * ```ts
 * import { continually } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * let id = 0;
 * const [first, second] = continually(() => `job-${++id}`);
 * assertEquals([first, second, id], ["job-1", "job-2", 2]);
 * ```
 */
export function continually<T>(make: () => T): IteratorObject<T, undefined> {
  checkFunction("repeat", "make", make);
  return fill(Infinity, make);
}
