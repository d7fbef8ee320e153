import type { Resource } from "./description.ts";
import { observe, type Observer, type PromiseWatch } from "./promise_watch.ts";
import { Wait } from "./wait.ts";

/** A wait that ends as a promise does, unless something else ends it first. */
export class PromiseWait<T> extends Wait<T> implements Observer {
  readonly #watch: PromiseWatch;

  constructor(promise: PromiseLike<T>) {
    super();
    this.#watch = observe(promise, this);
  }

  protected override get resource(): Resource {
    return { title: "a promise" };
  }

  onValue(value: unknown): void {
    this.succeed(value as T);
  }

  onError(error: unknown): void {
    this.fail(error);
  }

  /** The promise no longer counts, and no longer keeps this wait. */
  override release(): void {
    this.#watch.remove(this);
  }
}
