import { badArgument } from "./check.ts";
import { giveUpAtInterrupt } from "./give_up.ts";
import { ignore } from "./promise.ts";
import { currentScope, shielded } from "./scope.ts";

export function checkSource(
  action: string,
  name: string,
  value: unknown,
): void {
  if (!isSource(value)) throw badArgument(action, name, "be iterable", value);
}

export function isSource(value: unknown): boolean {
  const source = value as Partial<Iterable<unknown> & AsyncIterable<unknown>>;
  return Boolean(source?.[Symbol.asyncIterator] || source?.[Symbol.iterator]);
}

/** Reads a sync or async iterable, one element at a time, interruptibly. */
export class Source<T> {
  readonly #iterator: Iterator<T> | AsyncIterator<T>;
  readonly #isAsync: boolean;
  // False once it has ended, failed or been closed: it then needs no closing.
  #isOpen = true;
  #isReading = false;

  constructor(iterable: Iterable<T> | AsyncIterable<T>) {
    const openAsync = (iterable as AsyncIterable<T>)[Symbol.asyncIterator];
    this.#isAsync = openAsync !== undefined;
    this.#iterator = openAsync?.call(iterable) ??
      (iterable as Iterable<T>)[Symbol.iterator]();
  }

  get isAsync(): boolean {
    return this.#isAsync;
  }

  get isReading(): boolean {
    return this.#isReading;
  }

  /** Checks, then reads. Gives a promise only for an async source. */
  next(): IteratorResult<T> | Promise<IteratorResult<T>> {
    if (this.#isAsync) return giveUpAtInterrupt(() => this.#readAsync());
    currentScope().check();
    return this.read();
  }

  /** Like `next`, for a caller that deals with interrupts itself. */
  read(): IteratorResult<T> | Promise<IteratorResult<T>> {
    if (this.#isAsync) return this.#readAsync();
    this.#isOpen = false;
    const step = (this.#iterator as Iterator<T>).next();
    this.#isOpen = !step.done;
    return step;
  }

  /** Runs the source's cleanup, in an interrupted scope too. */
  async close(): Promise<void> {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    const closing = Promise.resolve(shielded(() => this.#iterator.return?.()));
    // A generator closes only after its pending read, which may never end.
    if (this.#isReading) closing.catch(ignore);
    else await closing;
  }

  async #readAsync(): Promise<IteratorResult<T>> {
    this.#isReading = true;
    let step: IteratorResult<T> | undefined;
    try {
      return step = await this.#iterator.next();
    } finally {
      this.#isReading = false;
      if (step === undefined || step.done) this.#isOpen = false;
    }
  }
}
