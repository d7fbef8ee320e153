import * as untyped from "deno-std/assert/mod.js";

// deno-lint-ignore no-explicit-any
type Class<T> = abstract new (...args: any[]) => T;
type Comparison = <T>(actual: T, expected: T, message?: string) => void;

export const assert: (value: unknown, message?: string) => asserts value =
  untyped.assert;
export const assertFalse: (value: unknown, message?: string) => void =
  untyped.assertFalse;
export const assertEquals: Comparison = untyped.assertEquals;
export const assertNotEquals: Comparison = untyped.assertNotEquals;
export const assertStrictEquals: Comparison = untyped.assertStrictEquals;
export const assertNotStrictEquals: Comparison = untyped.assertNotStrictEquals;
export const assertLess: Comparison = untyped.assertLess;
export const assertLessOrEqual: Comparison = untyped.assertLessOrEqual;
export const assertGreater: Comparison = untyped.assertGreater;
export const assertGreaterOrEqual: Comparison = untyped.assertGreaterOrEqual;
export const assertAlmostEquals: (
  actual: number,
  expected: number,
  tolerance?: number,
  message?: string,
) => void = untyped.assertAlmostEquals;
export const assertInstanceOf: <T>(
  actual: unknown,
  type: Class<T>,
  message?: string,
) => asserts actual is T = untyped.assertInstanceOf;
export const assertMatch: (
  actual: string,
  expected: RegExp,
  message?: string,
) => void = untyped.assertMatch;
export const assertStringIncludes: (
  actual: string,
  expected: string,
  message?: string,
) => void = untyped.assertStringIncludes;
export const assertThrows: {
  (code: () => unknown, message?: string): unknown;
  <E extends Error>(code: () => unknown, type: Class<E>, includes?: string): E;
} = untyped.assertThrows;
export const assertRejects: {
  (code: () => PromiseLike<unknown>, message?: string): Promise<unknown>;
  <E extends Error>(
    code: () => PromiseLike<unknown>,
    type: Class<E>,
    includes?: string,
  ): Promise<E>;
} = untyped.assertRejects;
