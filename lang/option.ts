import { badArgument, checkBoolean, checkFunction } from "../_core/check.ts";
import { NoSuchElementError } from "../_core/errors.ts";

/**
 * What {@linkcode Some} and {@linkcode None} have in common.
 *
 * @internal
 */
export interface OptionMembers<T> extends Iterable<T> {
  /** The value. `None` throws {@linkcode NoSuchElementError}. */
  get(): T;
  /** The value, or else the result of `fallback`. */
  getOrElse<U>(fallback: () => U): T | U;
  /** This option if it has a value, or else the result of `alternative`. */
  orElse<U>(alternative: () => Option<U>): Option<T | U>;
  /** The value, or else `undefined`. */
  orUndefined(): T | undefined;
  /** Transforms the value. Any result is kept, `undefined` and `null` too. */
  map<U>(f: (value: T) => U): Option<U>;
  /** The option that `f` gives for the value. */
  flatMap<U>(f: (value: T) => Option<U>): Option<U>;
  /** `Some` of what `f` gives for the value, or `None` if that is `undefined`. */
  collect<U>(f: (value: T) => U | undefined): Option<U>;
  /** The inner option of an option of an option. */
  flatten<U>(this: Option<Option<U>>): Option<U>;
  /** Keeps a value that passes the type guard, and narrows it. */
  filter<U extends T>(test: (value: T) => value is U): Option<U>;
  /** Keeps a value that passes `test`. */
  filter(test: (value: T) => unknown): Option<T>;
  /** Keeps a value that fails `test`. */
  filterNot(test: (value: T) => unknown): Option<T>;
  /** `f` of the value, or else the result of `ifEmpty`. */
  fold<U, V = U>(ifEmpty: () => U, f: (value: T) => V): U | V;
  /** Whether there is a value and it passes `test`. */
  exists(test: (value: T) => unknown): boolean;
  /** Whether there is no value, or it passes `test`. */
  forall(test: (value: T) => unknown): boolean;
  /** Whether the value is `value`, compared as in `equals`. */
  contains(value: T): boolean;
  /** Calls `f` with the value, if there is one. */
  forEach(f: (value: T) => unknown): void;
  /** Both values as a pair, if both are there. */
  zip<U>(other: Option<U>): Option<[T, U]>;
  /**
   * Whether both are `None`, or hold equal values: the same one, as
   * `Array.prototype.includes` sees it, or objects whose own `equals` says so.
   */
  equals(other: unknown): boolean;
  /** A new array of the value, or an empty one. */
  toArray(): T[];
  /** `Some(value)` or `None`. */
  toString(): string;
}

/** An {@linkcode Option} that holds a value. */
export interface Some<T> extends OptionMembers<T> {
  /** True. Testing it narrows an option, so that `value` can be read. */
  readonly isDefined: true;
  /** False. */
  readonly isEmpty: false;
  /** The value. */
  readonly value: T;
}

/** An {@linkcode Option} that holds nothing. */
export interface None<T = never> extends OptionMembers<T> {
  /** False. */
  readonly isDefined: false;
  /** True. */
  readonly isEmpty: true;
}

/** One value or none. Unlike `T | undefined`, it can hold `undefined`. */
export type Option<T> = Some<T> | None<T>;

abstract class Base<T> implements OptionMembers<T> {
  abstract get(): T;

  get isDefined(): boolean {
    return !this.isEmpty;
  }

  get isEmpty(): boolean {
    return this as unknown === None;
  }

  getOrElse<U>(fallback: () => U): T | U {
    checkFunction("get value", "fallback", fallback);
    return this.isEmpty ? fallback() : this.get();
  }

  orElse<U>(alternative: () => Option<U>): Option<T | U> {
    checkFunction("replace option", "alternative", alternative);
    if (this.isDefined) return this as Option<T>;
    return checked("replace option", "alternative's result", alternative());
  }

  orUndefined(): T | undefined {
    return this.isEmpty ? undefined : this.get();
  }

  map<U>(f: (value: T) => U): Option<U> {
    checkFunction("map option", "f", f);
    return this.isEmpty ? None : Some(f(this.get()));
  }

  flatMap<U>(f: (value: T) => Option<U>): Option<U> {
    checkFunction("map option", "f", f);
    if (this.isEmpty) return None;
    return checked("map option", "f's result", f(this.get()));
  }

  collect<U>(f: (value: T) => U | undefined): Option<U> {
    checkFunction("map option", "f", f);
    const result = this.isEmpty ? undefined : f(this.get());
    return result === undefined ? None : Some(result);
  }

  flatten<U>(this: Option<Option<U>>): Option<U> {
    return this.isEmpty ? None : checked("flatten option", "value", this.value);
  }

  filter(test: (value: T) => unknown): Option<T> {
    return this.exists(test) ? this as Option<T> : None;
  }

  filterNot(test: (value: T) => unknown): Option<T> {
    return this.exists(test) ? None : this as Option<T>;
  }

  fold<U, V>(ifEmpty: () => U, f: (value: T) => V): U | V {
    checkFunction("fold option", "ifEmpty", ifEmpty);
    checkFunction("fold option", "f", f);
    return this.isEmpty ? ifEmpty() : f(this.get());
  }

  exists(test: (value: T) => unknown): boolean {
    checkFunction("test option", "test", test);
    return this.isDefined && Boolean(test(this.get()));
  }

  forall(test: (value: T) => unknown): boolean {
    return this.exists(test) || this.isEmpty;
  }

  contains(value: T): boolean {
    return this.isDefined && areEqual(this.get(), value);
  }

  forEach(f: (value: T) => unknown): void {
    checkFunction("visit option", "f", f);
    if (this.isDefined) f(this.get());
  }

  zip<U>(other: Option<U>): Option<[T, U]> {
    checked("zip options", "other", other);
    if (this.isEmpty || other.isEmpty) return None;
    return Some([this.get(), other.value]);
  }

  equals(other: unknown): boolean {
    return this === other ||
      (other instanceof Defined && this.contains(other.value));
  }

  toArray(): T[] {
    return this.isEmpty ? [] : [this.get()];
  }

  toString(): string {
    return this.isEmpty ? "None" : `Some(${String(this.get())})`;
  }

  *[Symbol.iterator](): Iterator<T> {
    if (this.isDefined) yield this.get();
  }

  [Symbol.for("nodejs.util.inspect.custom")](
    depth: number | null,
    options: object,
    inspect: (value: unknown, options: object) => string,
  ): string {
    if (this.isEmpty) return "None";
    if (depth !== null && depth < 0) return "Some(...)";
    const inner = { ...options, depth: depth === null ? null : depth - 1 };
    return `Some(${inspect(this.get(), inner)})`;
  }
}

class Defined<T> extends Base<T> {
  // An own property, so that the deep equality of test libraries sees it.
  readonly value: T;

  constructor(value: T) {
    super();
    this.value = value;
  }

  get(): T {
    return this.value;
  }
}

class Empty extends Base<never> {
  get(): never {
    throw new NoSuchElementError("Cannot get value: the option is None");
  }
}

function checked<T>(action: string, name: string, value: Option<T>): Option<T> {
  if (value instanceof Base) return value;
  throw badArgument(action, name, "be an Option", value);
}

/** The same value, as `includes` sees it, or objects whose `equals` says so. */
export function areEqual(a: unknown, b: unknown): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (typeof b !== "object" || b === null) return false;
  const own = a as { equals?: unknown } | null | undefined;
  return typeof own?.equals === "function" && own.equals(b) === true;
}

/**
 * An option that holds `value`, whatever it is.
 *
 * @example
 * ```ts
 * import { Some } from "@tinyts/utils/lang";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(Some(20).map((n) => n + 1), Some(21));
 * assertEquals(Some(undefined).isDefined, true);
 * ```
 */
export function Some<T>(value: T): Some<T> {
  return new Defined(value) as Some<T>;
}

/**
 * The one option that holds nothing.
 *
 * @example
 * ```ts
 * import { None } from "@tinyts/utils/lang";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(None.getOrElse(() => "nobody"), "nobody");
 * ```
 */
export const None: None = /* @__PURE__ */ Object.freeze(
  /* @__PURE__ */ new Empty(),
) as None;

/**
 * Makes options from values that may be missing, and from conditions.
 *
 * @example
 * ```ts
 * import { None, Option, Some } from "@tinyts/utils/lang";
 * import { assertEquals } from "@std/assert";
 *
 * const stock = new Map([["pears", 0]]);
 * assertEquals(Option.of(stock.get("pears")), Some(0));
 * assertEquals(Option.of(stock.get("plums")), None);
 * assertEquals(Option.when(stock.size > 0, () => "open"), Some("open"));
 * ```
 */
export const Option: {
  /** `None` for `null` and `undefined`, and `Some` for all else. */
  of<T>(value: T): Option<NonNullable<T>>;
  /** `Some(make())` if `test` is true; otherwise `make` is not called. */
  when<T>(test: boolean, make: () => T): Option<T>;
  /** `Some(make())` if `test` is false; otherwise `make` is not called. */
  unless<T>(test: boolean, make: () => T): Option<T>;
} = {
  of: (value) => value === undefined || value === null ? None : Some(value),
  when: (test, make) => makeIf(true, test, make),
  unless: (test, make) => makeIf(false, test, make),
};

function makeIf<T>(wanted: boolean, test: boolean, make: () => T): Option<T> {
  checkBoolean("create option", "test", test);
  checkFunction("create option", "make", make);
  return test === wanted ? Some(make()) : None;
}
