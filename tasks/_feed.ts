// Reads the source of a concurrent map, as there is room.
import { currentScope } from "../_core/scope.ts";
import { Source } from "../_core/source.ts";
import { nextTurn, turnIsDue } from "../_core/turn.ts";
import { Wait } from "../_core/wait.ts";
import { BlockingQueue } from "../sync/blocking_queue.ts";

export class Feed {
  readonly #concurrency: number;
  // Elements that were launched and not yet released.
  #taken = 0;
  #onRelease: (() => void) | undefined = undefined;

  constructor(concurrency: number) {
    this.#concurrency = concurrency;
  }

  get isFull(): boolean {
    return this.#taken >= this.#concurrency;
  }

  /** Calls `launch` with each element, and closes the source on every way out. */
  async run<T>(
    iterable: Iterable<T> | AsyncIterable<T>,
    launch: (element: T, index: number) => void,
  ): Promise<void> {
    const scope = currentScope();
    const source = new Source(iterable);
    try {
      for (let index = 0;; index++) {
        if (this.isFull) await this.#room();
        if (turnIsDue()) await nextTurn();
        let step = source.next();
        if (source.isAsync) {
          step = await step;
          // A queue outlives the map, and must not lose the item that it gave.
          if (!step.done && !(iterable instanceof BlockingQueue)) scope.check();
        }
        const { done, value } = step as IteratorResult<T>;
        if (done) return;
        this.#taken++;
        launch(value, index);
      }
    } finally {
      await source.close();
      // A read that heeds the interrupt gets a moment to run its cleanup.
      if (source.isReading) await nextTurn();
    }
  }

  /** Makes room for one more element. */
  release(): void {
    this.#taken--;
    const onRelease = this.#onRelease;
    this.#onRelease = undefined;
    onRelease?.();
  }

  /** Waits until every element is released, in an interrupted scope too. */
  async drained(): Promise<void> {
    while (this.#taken > 0) {
      await new Promise<void>((resolve) => this.#onRelease = resolve);
    }
  }

  #room(): Promise<void> {
    currentScope().check();
    const wait = new Wait<void>();
    this.#onRelease = () => wait.deliver();
    return wait.promise;
  }
}
