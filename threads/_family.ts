import { newContextVariable } from "../_core/context.ts";

const current = newContextVariable<Family>();

/**
 * A thread with `waitForChildren`, and the running threads started inside it.
 * A thread counts only in the nearest family, whose head counts in the next.
 */
export class Family {
  readonly #outer = Family.nearest();
  // The head's own code is the first member. At zero the family is over.
  #members = 1;
  #onEmpty: (() => void) | undefined;

  /** The innermost family around the caller that is not over. */
  static nearest(): Family | undefined {
    let family = current.getStore();
    while (family !== undefined && family.#members === 0) {
      family = family.#outer;
    }
    return family;
  }

  /** Gives the outcome of `code` once all the threads that it led to have ended. */
  async run<T>(code: () => T | PromiseLike<T>): Promise<T> {
    const empty = new Promise<void>((resolve) => this.#onEmpty = resolve);
    try {
      return await current.run(this, code);
    } finally {
      this.leave();
      await empty;
    }
  }

  enter(): void {
    this.#members++;
  }

  leave(): void {
    if (--this.#members === 0) this.#onEmpty!();
  }
}
