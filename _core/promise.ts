// Promises whose rejection by an interrupt is never an unhandled rejection.
import { readStackOf, type StackReader } from "./async_stack.ts";
import { InterruptedError } from "./errors.ts";
import { afterTurn, turnIsDue } from "./turn.ts";

export function ignore(): void {}

/**
 * Also recognises the error with which the runtime's own APIs answer our signal.
 * Some of them drop its cause, so any counts if the failed work's `scope` was
 * interrupted.
 */
export function isInterruption(
  error: unknown,
  scope?: { readonly interrupted: boolean },
): boolean {
  return error instanceof InterruptedError ||
    ((error as Error | undefined)?.name === "AbortError" &&
      (scope?.interrupted ||
        (error as Error).cause instanceof InterruptedError));
}

export interface RejectOptions {
  /** It never counts as an unhandled rejection. True by default for an interrupt. */
  readonly quiet?: boolean;
}

/** A promise with its two functions. */
export class Deferred<T> {
  readonly promise: Promise<T>;
  resolve!: (value: T) => void;
  #reject!: (error: unknown) => void;
  // Defined while its stack is about to be read.
  #postponed: (() => void)[] | undefined = undefined;

  constructor() {
    this.promise = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.#reject = reject;
    });
  }

  reject(error: unknown, options?: RejectOptions): void {
    if (this.#postponed?.push(() => this.reject(error, options))) return;
    if (options?.quiet ?? isInterruption(error)) this.promise.catch(ignore);
    this.#reject(error);
  }

  /** Like `resolve`, but never spoils a stack that is about to be read. */
  resolveAfterRead(value: T): void {
    if (!this.#postponed?.push(() => this.resolve(value))) this.resolve(value);
  }

  /**
   * Calls `read` in a microtask whose async stack is that of the code which
   * awaits this promise. A rejection waits until then, as it would end the stack.
   */
  readStack(read: StackReader): void {
    this.#postponed ??= [];
    readStackOf(this.promise, (inner) => {
      const postponed = this.#postponed;
      this.#postponed = undefined;
      read(inner);
      postponed?.forEach((settle) => settle());
    });
  }
}

/** The result of a wait that need not wait. It lets the event loop turn. */
export function ready<T>(value: T): Promise<T> {
  if (!turnIsDue()) return Promise.resolve(value);
  return new Promise((resolve) => afterTurn(() => resolve(value)));
}

/** The result of a call that failed at once. It lets the event loop turn. */
export function rejection(
  error: unknown,
  options?: RejectOptions,
): Promise<never> {
  const result = new Deferred<never>();
  rejectInTurn(result, error, options);
  return result.promise;
}

/** Rejects `result`, after a turn of the event loop if one is due. */
export function rejectInTurn(
  result: Pick<Deferred<never>, "reject">,
  error: unknown,
  options?: RejectOptions,
): void {
  if (turnIsDue()) afterTurn(() => result.reject(error, options));
  else result.reject(error, options);
}

/**
 * The outcome of `code`. A public function uses this in place of `async`, whose
 * own promise would make an interrupt an unhandled rejection.
 */
export function quietly<T>(code: () => T | PromiseLike<T>): Promise<T> {
  try {
    const outcome = Promise.resolve(code());
    const result = new Deferred<T>();
    outcome.then(result.resolve, (error) => result.reject(error));
    return result.promise;
  } catch (error) {
    return rejection(error);
  }
}
