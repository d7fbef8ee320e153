import { IllegalStateError } from "./errors.ts";
import { builtin, isDeno } from "./runtime.ts";

/** The runtime's `AsyncLocalStorage`, as far as the library uses it. */
export interface ContextVariable<T> {
  getStore(): T | undefined;
  run<R>(value: T, code: () => R): R;
}

const hooks = /* @__PURE__ */ builtin("node:async_hooks")!;

/** Why this runtime cannot have scopes and waits, if it cannot. */
export const unsupported: string | undefined = /* @__PURE__ */ (() => {
  if (hooks === undefined) return "it has no AsyncLocalStorage";
  // The library's shared timer would end with the request that started it.
  if (globalThis.navigator?.userAgent === "Cloudflare-Workers") {
    return "each of its timers belongs to one request";
  }
})();

const importContext =
  /* @__PURE__ */ (() => unsupported ? undefined : newResource())();

function newResource(): InstanceType<typeof hooks.AsyncResource> {
  checkRuntime();
  return new hooks.AsyncResource("tinyts");
}

/** Throws where there can be no scopes or waits, such as in a browser. */
export function checkRuntime(): void {
  if (unsupported === undefined) return;
  throw new IllegalStateError(
    `Cannot wait or start a scope on this runtime: ${unsupported}. ` +
      "This part of @tinyts/utils needs Deno, Node or Bun",
  );
}

/** Every context variable of the library. */
export const contextVariables: InstanceType<typeof hooks.AsyncLocalStorage>[] =
  [];

/** A value that follows code through `await`, timers and callbacks. */
export function newContextVariable<T>(): ContextVariable<T> {
  if (unsupported) {
    return { getStore() {}, run: checkRuntime as never } as ContextVariable<T>;
  }
  const variable = new hooks.AsyncLocalStorage<T>();
  contextVariables.push(variable);
  return variable;
}

/** Starts something shared, so that it neither sees nor keeps its caller's context. */
export function outsideContext<T>(code: () => T): T {
  return importContext ? importContext.runInAsyncScope(code) : code();
}

/** Gives a function that runs code at once, in the async context of this call. */
export function captureContext(): (code: () => void) => void {
  const resource = newResource();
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
  readonly #resource = newResource();
  readonly #code: (subject: T) => void;

  constructor(code: (subject: T) => void) {
    this.#code = code;
  }

  start(subject: T): void {
    Promise.resolve()
      .then(() => this.#resource.runInAsyncScope(this.#code, null, subject));
  }
}
