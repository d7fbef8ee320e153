// The cells of a `LazyList`, and the one loop that computes them.
//
// A cell is computed from at most one other cell at a time, which it names and
// does not compute itself. So neither a long list nor a long chain of
// operations uses the stack. As a cell moves along its input it replaces its
// own plan, so it holds none of the cells that it has passed.
import { IllegalStateError } from "../_core/errors.ts";

export interface Cons<T> {
  readonly head: T;
  readonly tail: Cell<T>;
}

/** A computed cell; `undefined` is the end of a list. */
export type Content<T> = Cons<T> | undefined;

export type State<T> = Content<T> | Plan<T>;

/** What to do once `input`, if there is one, has been computed. */
export class Plan<T> {
  readonly input: Cell<unknown> | undefined;
  readonly step: (input: Content<never>) => State<T>;

  constructor(
    input: Cell<unknown> | undefined,
    step: (input: Content<never>) => State<T>,
  ) {
    this.input = input;
    this.step = step;
  }
}

export class Cell<T> {
  state: State<T>;
  // True while it is being computed, or waits for a cell that is.
  #isBusy = false;

  constructor(state: State<T>) {
    this.state = state;
  }

  /** Computes it if need be. After a failure, the next call tries again. */
  force(): Content<T> {
    if (this.state instanceof Plan) Cell.#compute(this);
    return this.state as Content<T>;
  }

  static #compute(target: Cell<unknown>): void {
    const waiting: Cell<unknown>[] = [];
    try {
      target.#enter(waiting);
      for (let cell; (cell = waiting.at(-1));) {
        const plan = cell.state;
        if (!(plan instanceof Plan)) waiting.pop()!.#isBusy = false;
        else if (plan.input?.state instanceof Plan) plan.input.#enter(waiting);
        else cell.state = plan.step(plan.input?.state as Content<never>);
      }
    } finally {
      for (const cell of waiting) cell.#isBusy = false;
    }
  }

  #enter(waiting: Cell<unknown>[]): void {
    if (this.#isBusy) {
      throw new IllegalStateError(
        "Cannot compute lazy list: a cell needs its own value",
      );
    }
    waiting.push(this);
    this.#isBusy = true;
  }
}

/** A plan that goes on with `step` once `input` has been computed. */
export function after<A, T>(
  input: Cell<A>,
  step: (input: Content<A>) => State<T>,
): Plan<T> {
  return new Plan(input, step);
}

/** A plan that needs no other cell to start. */
export function later<T>(step: () => State<T>): Plan<T> {
  return new Plan(undefined, step);
}

/** A plan to be whatever `other` turns out to be. */
export function sameAs<T>(other: Cell<T>): Plan<T> {
  return after(other, itself);
}

function itself<T>(content: Content<T>): Content<T> {
  return content;
}

export function cons<T>(head: T, tail: State<T>): Cons<T> {
  return { head, tail: new Cell(tail) };
}
