import {
  ignore,
  isInterruption,
  quietly,
  rejection,
} from "../_core/promise.ts";
import { cutShortError } from "../_core/result_iterator.ts";
import { currentScope, shielded } from "../_core/scope.ts";
import { releasingAtInterrupt, waitFor } from "./_waiting.ts";
import { breathe, mustBreathe } from "./breathe.ts";
import { OpenInput } from "./open_input.ts";

/** What is read from an input: items, a batch at a time, and their values. */
export interface Items<I, T> {
  readonly batches: AsyncGenerator<I[], void, undefined>;
  /** Called once for each item, in order. `undefined` skips it. */
  take(item: I): T | undefined;
}

/**
 * Iterates over what `itemsOf` finds in an input, and closes that on every way
 * out. `itemsOf` checks the other arguments, and reads nothing yet.
 */
export function iterateInput<I, T>(
  given: unknown,
  itemsOf: (input: OpenInput) => Items<I, T>,
): AsyncGenerator<T, undefined, undefined> & AsyncDisposable {
  const input = new OpenInput(given);
  try {
    return new InputIterator(input, itemsOf(input));
  } catch (error) {
    input.close();
    throw error;
  }
}

type Step<T> = IteratorResult<T, undefined>;

/**
 * Written by hand because a generator takes several promises for each item, and
 * cannot be closed before its first read or during one.
 */
class InputIterator<I, T> implements AsyncGenerator<T, undefined, undefined> {
  readonly #input: OpenInput;
  readonly #items: Items<I, T>;
  #batch: I[] = [];
  #index = 0;
  // The calls of `next` that have to wait take turns. `#last` follows them all.
  #waiting = 0;
  #last: Promise<unknown> | undefined = undefined;
  #closed: Promise<void> | undefined = undefined;
  #interruption: unknown = undefined;

  constructor(input: OpenInput, items: Items<I, T>) {
    this.#input = input;
    this.#items = items;
  }

  next(): Promise<Step<T>> {
    try {
      const value = this.#waiting === 0 ? this.#readyValue() : undefined;
      if (value !== undefined) return Promise.resolve({ value, done: false });
    } catch (error) {
      return quietly(() => this.#fail(error));
    }
    const before = this.#waiting++ > 0 ? this.#last : undefined;
    const step = this.#nextAfter(before);
    this.#last = step.catch(ignore);
    return quietly(() => step);
  }

  async return(): Promise<Step<T>> {
    await this.#close();
    return { value: undefined, done: true };
  }

  throw(error: unknown): Promise<Step<T>> {
    return quietly(() => this.#close().then(() => rejection(error)));
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.#close();
  }

  async #nextAfter(before: Promise<unknown> | undefined): Promise<Step<T>> {
    try {
      const value = await releasingAtInterrupt(
        (error) => this.#close(error),
        async () => {
          if (before) await waitFor(() => before);
          return this.#nextValue();
        },
      );
      if (value !== undefined) return { value, done: false };
      currentScope().check();
      if (this.#interruption === undefined) return await this.return();
      throw cutShortError(this.#interruption);
    } catch (error) {
      return await this.#fail(error);
    } finally {
      this.#waiting--;
    }
  }

  /** The next value, if it can be had without any wait. */
  #readyValue(): T | undefined {
    while (this.#index < this.#batch.length && !mustBreathe()) {
      const value = this.#items.take(this.#batch[this.#index++]!);
      if (value !== undefined) return value;
    }
  }

  async #nextValue(): Promise<T | undefined> {
    while (true) {
      await breathe();
      if (this.#closed) return;
      if (this.#index < this.#batch.length) {
        // One item at least, however busy the event loop is.
        const value = this.#items.take(this.#batch[this.#index++]!);
        if (value !== undefined) return value;
        const later = this.#readyValue();
        if (later !== undefined) return later;
        continue;
      }
      // Closing cuts the input short, so what a pending read then gives is void.
      const step = await this.#items.batches.next().catch((error) => {
        if (!this.#closed) throw error;
      });
      if (this.#closed || !step || step.done) return;
      this.#batch = step.value;
      this.#index = 0;
    }
  }

  async #fail(error: unknown): Promise<never> {
    await this.#close(isInterruption(error) ? error : undefined);
    throw error;
  }

  #close(interruption?: unknown): Promise<void> {
    if (!this.#closed) this.#interruption = interruption;
    this.#batch = [];
    return this.#closed ??= shielded(async () => {
      await this.#input.close();
      await this.#items.batches.return().catch(ignore);
    });
  }
}
