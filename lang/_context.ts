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

/**
 * Gives a trigger that runs `code` once, in a microtask, in the async context
 * of this call. `then` captures a context far more cheaply than `AsyncResource`
 * does on Deno. `code` must not throw.
 */
export function prepareInContext(code: () => void): () => void {
  let trigger!: () => void;
  new Promise<void>((resolve) => trigger = resolve).then(code);
  return trigger;
}
