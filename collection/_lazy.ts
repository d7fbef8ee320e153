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
 * `steps` is only dropped, so all cleanup belongs in `sources`.
 */
export class LazyIterator<T> extends EngineIterator<T> {
  // Undefined once it has ended, failed or been closed.
  #steps: Iterator<T, void> | undefined;
  readonly #sources: Closable[];

  constructor(steps: Iterator<T, void>, ...sources: Closable[]) {
    super();
    this.#steps = steps;
    this.#sources = sources;
  }

  override next(): IteratorResult<T, undefined> {
    try {
      const step = this.#steps?.next();
      if (step !== undefined && !step.done) return step;
    } catch (error) {
      this.#end([error]);
    }
    return this.return();
  }

  override return(): IteratorResult<T, undefined> {
    this.#end([]);
    return { done: true, value: undefined };
  }

  override [Symbol.dispose](): void {
    this.return();
  }

  #end(errors: unknown[]): void {
    this.#steps = undefined;
    closeAll(this.#sources.splice(0), errors);
  }
}

/** Runs the generator function `steps` as a `LazyIterator`. */
export function lazily<T>(
  sources: Closable[],
  steps: () => Iterator<T, void>,
): IteratorObject<T, undefined> {
  return new LazyIterator(steps(), ...sources);
}
