import { type Closable, closeAll } from "./_reader.ts";

type IteratorClass = new <T>() => IteratorObject<T, undefined>;

// Node 20 has the prototype of all iterators, but no global `Iterator`.
function iteratorClass(): IteratorClass {
  function Base() {}
  Base.prototype = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
  return Base as unknown as IteratorClass;
}

const EngineIterator: IteratorClass = /* @__PURE__ */ iteratorClass();

/**
 * An iterator over `steps` that closes `sources` however it ends. A generator
 * cannot do that alone: closed before its first step, it runs no `finally`.
 */
export class LazyIterator<T> extends EngineIterator<T> {
  readonly #steps: Iterator<T, void>;
  readonly #sources: Closable[];

  constructor(steps: Iterator<T, void>, ...sources: Closable[]) {
    super();
    this.#steps = steps;
    this.#sources = sources;
  }

  override next(): IteratorResult<T, undefined> {
    try {
      const step = this.#steps.next();
      if (!step.done) return step;
    } catch (error) {
      closeAll(this.#sources.splice(0), [error]);
    }
    return this.return();
  }

  override return(): IteratorResult<T, undefined> {
    this.#steps.return?.();
    closeAll(this.#sources.splice(0));
    return { done: true, value: undefined };
  }

  override [Symbol.dispose](): void {
    this.return();
  }
}

/** Runs the generator function `steps` as a `LazyIterator`. */
export function lazily<T>(
  sources: Closable[],
  steps: () => Iterator<T, void>,
): IteratorObject<T, undefined> {
  return new LazyIterator(steps(), ...sources);
}
