/** Reads an iterable once, and closes it at most once. */
export class Reader<T> {
  /** The element that the last successful `advance` read. */
  value!: T;
  // Undefined once it has ended, failed or been closed.
  #iterator: Iterator<T> | undefined;
  #failure: { error: unknown } | undefined;

  constructor(xs: Iterable<T>) {
    this.#iterator = xs[Symbol.iterator]();
  }

  /**
   * Reads the next element, if there is one. A failure is thrown again by every
   * later call, so that nobody takes a broken source for a short one.
   */
  advance(): boolean {
    if (this.#iterator === undefined) {
      if (this.#failure) throw this.#failure.error;
      return false;
    }
    try {
      const step = this.#iterator.next();
      if (step.done) this.#iterator = undefined;
      else this.value = step.value;
      return !step.done;
    } catch (error) {
      this.#iterator = undefined;
      this.#failure = { error };
      throw error;
    }
  }

  /** Reads all that is left. */
  rest(): T[] {
    const values: T[] = [];
    while (this.advance()) values.push(this.value);
    return values;
  }

  close(): void {
    const iterator = this.#iterator;
    this.#iterator = undefined;
    iterator?.return?.();
  }
}

export interface Closable {
  close(): void;
}

/**
 * Closes every source, then throws the first error. An error given in `errors`
 * comes before those of the cleanup, as it does in `for...of`.
 */
export function closeAll(sources: Closable[], errors: unknown[] = []): void {
  for (const source of sources) {
    try {
      source.close();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length > 0) throw errors[0];
}
