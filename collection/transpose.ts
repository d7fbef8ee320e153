import { badArgument, checkIterable } from "../_core/check.ts";

/**
 * The columns of `rows`, as new arrays. Rows that differ in length give
 * `IllegalArgumentError`.
 *
 * @example
 * ```ts
 * import { transpose } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(transpose([[1, 2, 3], [4, 5, 6]]), [[1, 4], [2, 5], [3, 6]]);
 * ```
 */
export function transpose<T>(rows: Iterable<Iterable<T>>): T[][] {
  checkIterable("transpose", "rows", rows);
  let columns: T[][] | undefined;
  let index = 0;
  for (const row of rows) {
    checkIterable("transpose", "each row", row);
    const values = Array.from(row);
    columns ??= values.map(() => []);
    if (values.length !== columns.length) {
      const rule = `have length ${columns.length}, as row 0 has`;
      throw badArgument("transpose", `row ${index}`, rule, values.length);
    }
    columns.forEach((column, i) => column.push(values[i]!));
    index++;
  }
  return columns ?? [];
}
