/** Equality as `Set` and `includes` have it: `===`, but `NaN` equals itself. */
export function same(a: unknown, b: unknown): boolean {
  return a === b || Object.is(a, b);
}
