// The operations of a `LazyList`, as plans for the first cell of the result.
// No closure here may capture a cell that its plan moves past: that would keep
// every later cell alive.
import {
  after,
  Cell,
  cons,
  type Content,
  later,
  Plan,
  sameAs,
  type State,
} from "./_cell.ts";
import type { Reader } from "./_reader.ts";

export function read<T>(source: Reader<T>): State<T> {
  const plan: Plan<T> = later(() =>
    source.advance() ? cons(source.value, plan) : undefined
  );
  return plan;
}

export function map<T, U>(xs: Cell<T>, f: (value: T) => U): State<U> {
  return after(xs, (x) => x && cons(f(x.head), map(x.tail, f)));
}

export function filter<T>(xs: Cell<T>, test: (value: T) => unknown): State<T> {
  return after(xs, (x) => {
    if (x === undefined) return undefined;
    const rest = filter(x.tail, test);
    return test(x.head) ? cons(x.head, rest) : rest;
  });
}

export function flatMap<T, U>(xs: Cell<T>, f: (value: T) => Cell<U>): State<U> {
  return after(xs, (x) => x && followedBy(f(x.head), flatMap(x.tail, f)));
}

// An empty `xs` is passed over in place, so a long run of them holds no memory.
// Any other goes through `concat`, which regroups nested lists.
function followedBy<T>(xs: Cell<T>, rest: State<T>): State<T> {
  return after(
    xs,
    (x) => x ? cons(x.head, concat(x.tail, new Cell(rest))) : rest,
  );
}

export function take<T>(xs: Cell<T>, n: number): State<T> {
  if (n <= 0) return undefined;
  return after(xs, (x) => x && cons(x.head, take(x.tail, n - 1)));
}

export function drop<T>(xs: Cell<T>, n: number): State<T> {
  return n <= 0 ? sameAs(xs) : after(xs, (x) => x && drop(x.tail, n - 1));
}

export function takeWhile<T>(
  xs: Cell<T>,
  test: (value: T) => unknown,
): State<T> {
  return after(
    xs,
    (x) =>
      x && test(x.head) ? cons(x.head, takeWhile(x.tail, test)) : undefined,
  );
}

export function dropWhile<T>(
  xs: Cell<T>,
  test: (value: T) => unknown,
): State<T> {
  return after(xs, (x) => x && test(x.head) ? dropWhile(x.tail, test) : x);
}

export function zip<A, B>(xs: Cell<A>, ys: Cell<B>): State<[A, B]> {
  return after(xs, (x) =>
    x &&
    after(ys, (y) => y && cons<[A, B]>([x.head, y.head], zip(x.tail, y.tail))));
}

export function scanLeft<T, R>(
  xs: Cell<T>,
  result: R,
  f: (result: R, value: T) => R,
): State<R> {
  return cons(
    result,
    after(xs, (x) => x && scanLeft(x.tail, f(result, x.head), f)),
  );
}

/** A concatenation that has not started, and so can still be regrouped. */
class Concatenation<T> extends Plan<T> {
  readonly front: Cell<T>;
  readonly back: Cell<T>;

  constructor(front: Cell<T>, back: Cell<T>) {
    super(undefined, () => regrouped(front, back));
    this.front = front;
    this.back = back;
  }
}

export function concat<T>(front: Cell<T>, back: Cell<T>): State<T> {
  return new Concatenation(front, back);
}

// (a + b) + c becomes a + (b + c). Otherwise each element of a list built by n
// concatenations would be copied up to n times.
function regrouped<T>(front: Cell<T>, back: Cell<T>): State<T> {
  while (front.state instanceof Concatenation) {
    back = new Cell(concat(front.state.back, back));
    front = front.state.front;
  }
  return after(
    front,
    (x: Content<T>) => x ? cons(x.head, concat(x.tail, back)) : sameAs(back),
  );
}
