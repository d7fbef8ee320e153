import * as fc from "fast-check";

/** Checks a property on the same inputs in every run. */
export function holds(...arbitrariesThenTest) {
  fc.assert(fc.property(...arbitrariesThenTest), { seed: 2026, numRuns: 300 });
}

/** Short arrays with many repeats. */
export const smallNumbers = fc.array(fc.nat(3), { maxLength: 12 });

/** Values that are easily taken for "nothing". */
export const FALSY = [0, "", NaN, false, null, undefined];

/**
 * A one-shot iterator over `values`, or over 0, 1, 2 and so on, that counts the
 * calls of `next` in `reads` and those of `return` in `closes`.
 */
export function spy(values = undefined) {
  return {
    reads: 0,
    closes: 0,
    next() {
      const index = this.reads++;
      if (values === undefined) return { done: false, value: index };
      return { done: index >= values.length, value: values[index] };
    },
    return() {
      this.closes++;
      return { done: true, value: undefined };
    },
    [Symbol.iterator]() {
      return this;
    },
  };
}

/** Reads `n` elements, and leaves the iterator open. */
export function read(iterator, n) {
  return Array.from({ length: n }, () => iterator.next().value);
}

export function fail() {
  throw new RangeError("boom");
}

export function* failingAfter(...values) {
  yield* values;
  fail();
}

export const ascending = (a, b) => a - b;
