import { badArgument, checkFunction } from "../_core/check.ts";
import { type Compare, compareNumbers, natural, toOrder } from "./_natural.ts";

/**
 * What {@linkcode Ordering.natural} can compare, each with its own kind.
 *
 * @example
 * ```ts
 * import { type Comparable, Ordering } from "@tinyts/utils/collection";
 * import { assert } from "@std/assert";
 *
 * const version: Comparable = [1, 10];
 * assert(Ordering.natural.gt(version, [1, 9]));
 * ```
 */
export type Comparable =
  | number
  | bigint
  | string
  | boolean
  | Date
  | readonly Comparable[];

/** A comparator with methods. They need no `this`: `xs.reduce(ordering.max)`. */
export interface Ordering<T> {
  /** Negative if `a` comes before `b`, positive if after, and otherwise zero. */
  (a: T, b: T): number;
  /** The opposite order. */
  reverse(): Ordering<T>;
  /** Orders other values by what `f` makes of them. */
  on<U>(f: (value: U) => T): Ordering<U>;
  /** Breaks ties with `other`. */
  orElse<U extends T>(other: (a: U, b: U) => number): Ordering<U>;
  /** Breaks ties by the natural order of `key`. */
  orElseBy<U extends T>(key: (value: U) => Comparable): Ordering<U>;
  /** Whether `a` is less than `b`. */
  lt(a: T, b: T): boolean;
  /** Whether `a` is less than `b` or ties with it. */
  lteq(a: T, b: T): boolean;
  /** Whether `a` is greater than `b`. */
  gt(a: T, b: T): boolean;
  /** Whether `a` is greater than `b` or ties with it. */
  gteq(a: T, b: T): boolean;
  /** Whether `a` ties with `b`. */
  equiv(a: T, b: T): boolean;
  /** The lesser; `a` if they tie. */
  min<U extends T>(a: U, b: U): U;
  /** The greater; `a` if they tie. */
  max<U extends T>(a: U, b: U): U;
}

// Apart from the comparator, because IEEE 754's do not follow from any.
type Relations<T> = Pick<Ordering<T>, "lt" | "lteq" | "equiv" | "min" | "max">;

// A comparator's NaN is a tie, as in `sort`: `Infinity - Infinity` gives one.
function relationsOf<T>(compare: Compare<T>): Relations<T> {
  return {
    lt: (a, b) => compare(a, b) < 0,
    lteq: (a, b) => !(compare(a, b) > 0),
    equiv: (a, b) => !compare(a, b),
    min: (a, b) => compare(a, b) > 0 ? b : a,
    max: (a, b) => compare(a, b) < 0 ? b : a,
  };
}

function make<T>(
  compare: Compare<T>,
  { lt, lteq, equiv, min, max }: Relations<T> = relationsOf(compare),
): Ordering<T> {
  function orElse<U extends T>(other: Compare<U>): Ordering<U> {
    checkFunction("create ordering", "other", other);
    return make((a: U, b: U) => compare(a, b) || toOrder(other(a, b)));
  }

  function on<U>(f: (value: U) => T): Ordering<U> {
    checkFunction("create ordering", "f", f);
    const pick = (choose: typeof min) => <V extends U>(a: V, b: V) => {
      const key = f(a);
      return Object.is(choose(key, f(b)), key) ? a : b;
    };
    return make((a: U, b: U) => compare(f(a), f(b)), {
      lt: (a, b) => lt(f(a), f(b)),
      lteq: (a, b) => lteq(f(a), f(b)),
      equiv: (a, b) => equiv(f(a), f(b)),
      min: pick(min),
      max: pick(max),
    });
  }

  const gt = (a: T, b: T) => lt(b, a);
  const gteq = (a: T, b: T) => lteq(b, a);
  const reversed = { lt: gt, lteq: gteq, equiv, min: max, max: min };
  return Object.freeze(Object.assign((a: T, b: T) => compare(a, b), {
    reverse: () => make((a: T, b: T) => compare(b, a), reversed),
    on,
    orElse,
    orElseBy: <U extends T>(key: (value: U) => Comparable) => orElse(by(key)),
    lt,
    lteq,
    gt,
    gteq,
    equiv,
    min,
    max,
  }));
}

function from<T>(compare: Compare<T>): Ordering<T> {
  checkFunction("create ordering", "compare", compare);
  return make((a: T, b: T) => {
    const order = compare(a, b);
    if (typeof order === "number") return order;
    throw badArgument("compare", "compare", "return a number", order);
  });
}

function by<T>(key: (value: T) => Comparable): Ordering<T> {
  checkFunction("create ordering", "key", key);
  return make((a: T, b: T) => natural(key(a), key(b)));
}

function onNumbers<R>(
  f: (a: number, b: number) => R,
): (a: number, b: number) => R {
  return (a, b) => {
    if (typeof a === "number" && typeof b === "number") return f(a, b);
    const value = typeof a === "number" ? b : a;
    throw badArgument("compare", "each value", "be a number", value);
  };
}

function total(): Compare<number> {
  return onNumbers((a, b) =>
    compareNumbers(a, b) || +Object.is(b, -0) - +Object.is(a, -0)
  );
}

function ieee(): Ordering<number> {
  return make(total(), {
    lt: onNumbers((a, b) => a < b),
    lteq: onNumbers((a, b) => a <= b),
    equiv: onNumbers((a, b) => a === b),
    min: onNumbers(Math.min) as Ordering<number>["min"],
    max: onNumbers(Math.max) as Ordering<number>["max"],
  });
}

/**
 * Makes orderings: comparators that can be reversed, chained and asked.
 *
 * @example
 * ```ts
 * import { Ordering } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * const longestFirst = Ordering.by((word: string) => word.length).reverse();
 * const words = ["fig", "pear", "kiwi"];
 * assertEquals(
 *   words.toSorted(longestFirst.orElseBy((word) => word)),
 *   ["kiwi", "pear", "fig"],
 * );
 * ```
 */
export const Ordering: {
  /** Gives a comparator the methods of an ordering. */
  readonly from: <T>(compare: (a: T, b: T) => number) => Ordering<T>;
  /** Orders values by the natural order of their `key`. */
  readonly by: <T>(key: (value: T) => Comparable) => Ordering<T>;
  /**
   * Numbers and bigints by value (-0 ties with 0, `NaN` is last), strings by
   * code unit, `false` before `true`, dates by time, and arrays element by
   * element. Any other pair gives `IllegalArgumentError`.
   */
  readonly natural: Ordering<Comparable>;
  /** Numbers, with -0 before 0 and `NaN` last. */
  readonly total: Ordering<number>;
  /**
   * Sorts as `total` does, but its methods follow IEEE 754: -0 ties with 0,
   * every test of a `NaN` is false, and `min` and `max` of one are `NaN`.
   */
  readonly ieee: Ordering<number>;
} = {
  from,
  by,
  natural: /* @__PURE__ */ make<Comparable>(natural),
  total: /* @__PURE__ */ make(/* @__PURE__ */ total()),
  ieee: /* @__PURE__ */ ieee(),
};
