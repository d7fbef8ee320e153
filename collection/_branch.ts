import { Deque } from "@std/data-structures/deque";
import type { Closable } from "./_reader.ts";

/** One of two readers of a source, which is closed when both are. */
export class Branch<T> implements Closable {
  // What the other branch has read on behalf of this one; undefined once closed.
  #backlog: Deque<T> | undefined = new Deque();
  readonly #onClose: () => void;

  private constructor(onClose: () => void) {
    this.#onClose = onClose;
  }

  static pair<T>(source: Closable): [Branch<T>, Branch<T>] {
    let open = 2;
    const onClose = () => {
      if (--open === 0) source.close();
    };
    return [new Branch(onClose), new Branch(onClose)];
  }

  get isBehind(): boolean {
    return this.#backlog !== undefined && this.#backlog.length > 0;
  }

  keep(value: T): void {
    this.#backlog?.pushBack(value);
  }

  /** The oldest value kept. Only for a branch that is behind. */
  take(): T {
    return this.#backlog!.popFront()!;
  }

  close(): void {
    this.#backlog = undefined;
    this.#onClose();
  }
}
