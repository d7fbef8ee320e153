import {
  badArgument,
  checkBound,
  checkFunction,
  checkInteger,
  checkIterable,
} from "../_core/check.ts";
import { None, type Option, Some } from "../lang/option.ts";
import { Cell, type Cons, later, Plan, sameAs, type State } from "./_cell.ts";
import * as plans from "./_cell_plans.ts";
import { noElement } from "./_check.ts";
import { INSPECT, inspectAs, type Inspection } from "../_core/inspect.ts";
import { LazyIterator } from "./_lazy.ts";
import { Reader } from "./_reader.ts";

/**
 * An immutable list, possibly endless, whose cells are computed when first
 * needed and then remembered. Computing a cell gives its element and leaves its
 * tail for later. A cell whose function threw is tried again when next needed.
 *
 * Cells stay in memory for as long as an earlier one is held.
 *
 * @example
 * ```ts
 * import { LazyList } from "@tinyts/utils/collection";
 * import { assertEquals } from "@std/assert";
 *
 * const fibonacci: LazyList<number> = LazyList.cons(
 *   () => 0,
 *   () => fibonacci.scanLeft(1, (a, b) => a + b),
 * );
 * assertEquals(fibonacci.take(7).toArray(), [0, 1, 1, 2, 3, 5, 8]);
 * ```
 */
export class LazyList<T> implements Iterable<T> {
  readonly #cell: Cell<T>;

  private constructor(cell: Cell<T>) {
    if (!(cell instanceof Cell)) {
      const rule = "go to LazyList.from, not to the constructor";
      throw badArgument("create lazy list", "elements", rule, cell);
    }
    this.#cell = cell;
  }

  /** The list with no elements. */
  static empty<T = never>(): LazyList<T> {
    return LazyList.#starting<T>(undefined);
  }

  /** A list of `values`. */
  static of<T>(...values: T[]): LazyList<T> {
    return LazyList.from(values);
  }

  /**
   * A list that reads `xs` as its cells are needed. It never closes `xs`, since
   * more may be needed later. If `xs` fails, that cell always throws its error.
   */
  static from<T>(xs: Iterable<T>): LazyList<T> {
    return new LazyList(LazyList.#cellOf("create lazy list", "xs", xs));
  }

  /**
   * The list of `head()` followed by `tail()`. Neither is called before it is
   * needed, so they may refer to the list itself. A cell that needs its own
   * value gives `IllegalStateError`.
   */
  static cons<T>(head: () => T, tail: () => LazyList<T>): LazyList<T> {
    checkFunction("create lazy list", "head", head);
    checkFunction("create lazy list", "tail", tail);
    const rest = later(() => {
      const list = tail();
      if (list instanceof LazyList) return sameAs(list.#cell);
      throw badArgument("compute lazy list", "tail", "return a LazyList", list);
    });
    return LazyList.#starting(
      later(() => ({ head: head(), tail: new Cell(rest) })),
    );
  }

  /** Whether there is no element. Computes the first cell. */
  get isEmpty(): boolean {
    return this.#cell.force() === undefined;
  }

  /** The first element, or `NoSuchElementError`. */
  get head(): T {
    return this.#first("get the head").head;
  }

  /** The first element, or `None`. */
  get headOption(): Option<T> {
    return this.isEmpty ? None : Some(this.head);
  }

  /** All but the first element, or `NoSuchElementError`. */
  get tail(): LazyList<T> {
    return new LazyList(this.#first("get the tail").tail);
  }

  /**
   * The element at `index`, or `undefined`. A negative index counts from the
   * end, and so computes the whole list.
   */
  at(index: number): T | undefined {
    checkInteger("get an element", "index", index);
    if (index < 0) return this.toArray().at(index);
    return this.drop(index).#cell.force()?.head;
  }

  /** The list of `f` applied to each element. */
  map<U>(f: (value: T) => U): LazyList<U> {
    checkFunction("map", "f", f);
    return LazyList.#starting(plans.map(this.#cell, f));
  }

  /** The elements that pass a type guard, narrowed by it. */
  filter<U extends T>(test: (value: T) => value is U): LazyList<U>;
  /** The elements that pass `test`. */
  filter(test: (value: T) => unknown): LazyList<T>;
  filter(test: (value: T) => unknown): LazyList<T> {
    checkFunction("filter", "test", test);
    return LazyList.#starting(plans.filter(this.#cell, test));
  }

  /** The elements of each iterable that `f` gives, in turn. */
  flatMap<U>(f: (value: T) => Iterable<U>): LazyList<U> {
    checkFunction("map", "f", f);
    const inner = (value: T) =>
      LazyList.#cellOf("map", "the result of f", f(value));
    return LazyList.#starting(plans.flatMap(this.#cell, inner));
  }

  /** The first `n` elements, or as many as there are. */
  take(n: number): LazyList<T> {
    checkBound("take elements", "n", n, -Infinity);
    return LazyList.#starting(plans.take(this.#cell, n));
  }

  /** All but the first `n` elements. */
  drop(n: number): LazyList<T> {
    checkBound("drop elements", "n", n, -Infinity);
    return LazyList.#starting(plans.drop(this.#cell, n));
  }

  /** The elements before the first that fails `test`. */
  takeWhile(test: (value: T) => unknown): LazyList<T> {
    checkFunction("take elements", "test", test);
    return LazyList.#starting(plans.takeWhile(this.#cell, test));
  }

  /** The elements from the first that fails `test` on. */
  dropWhile(test: (value: T) => unknown): LazyList<T> {
    checkFunction("drop elements", "test", test);
    return LazyList.#starting(plans.dropWhile(this.#cell, test));
  }

  /** Pairs of an element and one of `ys`, until either ends. */
  zip<U>(ys: Iterable<U>): LazyList<[T, U]> {
    const other = LazyList.#cellOf("zip", "ys", ys);
    return LazyList.#starting(plans.zip(this.#cell, other));
  }

  /** This list followed by each of `yss`. */
  concat<U = T>(...yss: Iterable<U>[]): LazyList<T | U> {
    let cell: Cell<T | U> = this.#cell;
    for (const ys of yss) {
      const back = LazyList.#cellOf("concatenate", "each argument", ys);
      cell = new Cell(plans.concat<T | U>(cell, back));
    }
    return new LazyList(cell);
  }

  /** `initial`, and then each intermediate result of reducing with `f`. */
  scanLeft<R>(initial: R, f: (result: R, value: T) => R): LazyList<R> {
    checkFunction("scan", "f", f);
    return LazyList.#starting(plans.scanLeft(this.#cell, initial, f));
  }

  /** Computes the whole list, and gives its elements. */
  toArray(): T[] {
    return Array.from(this);
  }

  /**
   * The elements computed so far, for `JSON.stringify`; those of a cycle once.
   * It computes nothing, so it is safe on an endless list.
   */
  toJSON(): T[] {
    return computed(this.#cell, Infinity).heads;
  }

  /** Gives the elements, and holds none of the cells that it has passed. */
  [Symbol.iterator](): IteratorObject<T, undefined> {
    return new LazyIterator(elements(this.#cell));
  }

  /** @internal */
  [INSPECT](...how: Inspection): string {
    return inspectAs(this, "LazyList", undefined, () => shown(this.#cell), how);
  }

  #first(action: string): Cons<T> {
    const content = this.#cell.force();
    if (content === undefined) throw noElement(action, "list");
    return content;
  }

  static #starting<T>(state: State<T>): LazyList<T> {
    return new LazyList(new Cell(state));
  }

  static #cellOf<T>(action: string, name: string, xs: Iterable<T>): Cell<T> {
    if (xs instanceof LazyList) return xs.#cell;
    checkIterable(action, name, xs);
    return new Cell(plans.read(new Reader(xs)));
  }
}

// Not a generator: V8 can leave an early cell in the saved state of one, and
// that keeps every later cell alive.
function elements<T>(cell: Cell<T>): Iterator<T, undefined> {
  return {
    next() {
      const content = cell.force();
      if (content === undefined) return { done: true, value: undefined };
      cell = content.tail;
      return { done: false, value: content.head };
    },
  };
}

// Runtimes show 100 items of an array, and the last must be the note.
const MAX_SHOWN = 99;

function shown(cell: Cell<unknown>): unknown[] {
  const { heads, note } = computed(cell, MAX_SHOWN);
  return note === undefined ? heads : [...heads, { [INSPECT]: () => note }];
}

/** The elements computed so far, and a note on what follows, if anything. */
function computed<T>(
  { state }: Cell<T>,
  limit: number,
): { heads: T[]; note?: string } {
  const seen = new Set<Cons<T>>();
  const heads: T[] = [];
  for (; state !== undefined; state = state.tail.state) {
    if (state instanceof Plan) return { heads, note: "<not computed>" };
    if (seen.has(state)) return { heads, note: "<cycle>" };
    if (seen.size === limit) return { heads, note: "..." };
    seen.add(state);
    heads.push(state.head);
  }
  return { heads };
}
