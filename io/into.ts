/**
 * What gathers values of type `T` in a `C`: anything with a `from` that takes an
 * array.
 *
 * @example
 * ```ts
 * import { type Collector, readAll } from "@tinyts/utils/io";
 * import { assertEquals } from "@std/assert";
 *
 * const count: Collector<string, number> = { from: (lines) => lines.length };
 * assertEquals(await readAll(new Blob(["a\nb\n"]), { into: count }), 2);
 * ```
 */
export interface Collector<T, C> {
  /** Makes the collection. */
  from: (values: T[]) => C;
}
