import type { AsyncLocalStorage, AsyncResource } from "node:async_hooks";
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

function newResource(): AsyncResource {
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
export const contextVariables: AsyncLocalStorage<unknown>[] = [];

/** A value that follows code through `await`, timers and callbacks. */
export function newContextVariable<T>(): ContextVariable<T> {
  if (unsupported) {
    return { getStore() {}, run: checkRuntime as never } as ContextVariable<T>;
  }
  const variable = new hooks.AsyncLocalStorage<T>();
  contextVariables.push(variable);
  return copiesContextToLeave() ? leavingCheaply(variable) : variable;
}

// From version 24, Node's `run` copies the whole context to enter, and again to
// leave. An `AsyncResource` puts the old one back for nothing.
function copiesContextToLeave(): boolean {
  const { node, deno, bun } = process.versions;
  return parseInt(node) >= 24 && !deno && !bun;
}

function leavingCheaply<T>(variable: AsyncLocalStorage<T>): ContextVariable<T> {
  function enter<R>(value: T, code: () => R): R {
    variable.enterWith(value);
    return code();
  }
  return {
    getStore: () => variable.getStore(),
    run: (value, code) =>
      newResource().runInAsyncScope(enter, undefined, value, code) as never,
  };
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

/** Code that runs later, in the async context of an earlier moment. */
export interface Resumable {
  /** Must not throw. */
  run(): void;
}

/** An async context, kept for one later use. */
export type Captured = AsyncResource | (() => void);

const onDeno = /* @__PURE__ */ isDeno();
const SETTLED = /* @__PURE__ */ Promise.resolve();

/**
 * Keeps the async context of this call for `work`. A queue holds one for each
 * task, so each runtime gets the way that costs it least.
 */
export function capture(work: Resumable): Captured {
  if (!onDeno) return newResource();
  let open!: () => void;
  new Promise<void>((resolve) => open = resolve).then(work.run.bind(work));
  return open;
}

/** Runs `work`, in a microtask, in the context that was captured for it. */
export function resume(work: Resumable, context: Captured): void {
  if (typeof context === "function") context();
  else SETTLED.then(() => context.runInAsyncScope(work.run, work));
}

/** Gives the function that runs `run`, in a microtask, in the context of this call. */
export function inThisContext(run: () => void): () => void {
  const work = { run };
  const context = capture(work);
  return () => resume(work, context);
}
