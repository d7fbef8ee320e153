import { isDeno } from "./runtime.ts";

/** The runtime's `AsyncLocalStorage`, as far as the library uses it. */
export interface ContextVariable<T> {
  getStore(): T | undefined;
  run<R>(value: T, code: () => R): R;
}

// `getBuiltinModule` needs no permission and leaves bundlers nothing to resolve.
const hooks = process.getBuiltinModule("node:async_hooks");
const importContext = new hooks.AsyncResource("tinyts");

/** A value that follows code through `await`, timers and callbacks. */
export function newContextVariable<T>(): ContextVariable<T> {
  return new hooks.AsyncLocalStorage<T>();
}

/** Starts something shared, so that it neither sees nor keeps its caller's context. */
export function outsideContext<T>(code: () => T): T {
  return importContext.runInAsyncScope(code);
}

/** Gives a function that runs code at once, in the async context of this call. */
export function captureContext(): (code: () => void) => void {
  const resource = new hooks.AsyncResource("tinyts");
  return (code) => resource.runInAsyncScope(code);
}

/** An async context, kept for one later use. */
export interface Captured<T> {
  /** Runs the code on `subject`, in a microtask, in that context. */
  start(subject: T): void;
}

/**
 * Keeps the async context of this call for `code`, which must not throw. A queue
 * holds one for each task, so each runtime gets the way that costs it least.
 */
export const capture: <T>(code: (subject: T) => void) => Captured<T> =
  /* @__PURE__ */ isDeno()
    ? (code) => new CapturedByPromise(code)
    : (code) => new CapturedByResource(code);

class CapturedByPromise<T> implements Captured<T> {
  start!: (subject: T) => void;

  constructor(code: (subject: T) => void) {
    new Promise<T>((resolve) => this.start = resolve).then(code);
  }
}

class CapturedByResource<T> implements Captured<T> {
  readonly #resource = new hooks.AsyncResource("tinyts");
  readonly #code: (subject: T) => void;

  constructor(code: (subject: T) => void) {
    this.#code = code;
  }

  start(subject: T): void {
    Promise.resolve()
      .then(() => this.#resource.runInAsyncScope(this.#code, null, subject));
  }
}
