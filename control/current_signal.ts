import {
  type Child,
  currentScope,
  interruptedError,
  type Scope,
} from "../_core/scope.ts";

// A signal may outlive its scope, as when a response's body is read later, so
// its tie moves up like any other. The tie holds the controller weakly, or a
// long-lived parent would keep the signal of every child that it ever had.
const controllers = new WeakMap<Scope | AbortSignal, AbortController>();
const forgotten = new FinalizationRegistry<Child>((child) =>
  child.parent?.removeChild(child)
);

/**
 * An `AbortSignal` that aborts, with an `InterruptedError`, when the current
 * scope is interrupted. Hand it to `fetch` and the like.
 *
 * @example
 * ```ts
 * import { currentSignal, newThread, sleep } from "@tinyts/utils";
 * import { assert } from "@std/assert";
 *
 * const thread = newThread(async () => {
 *   const signal = currentSignal();
 *   await sleep(60);
 *   return signal.aborted;
 * });
 * thread.interrupt();
 * assert(await thread.join());
 * ```
 */
export function currentSignal(): AbortSignal {
  const scope = currentScope();
  const interrupted = scope.isInterrupted();
  let controller = controllers.get(scope);
  if (controller === undefined) {
    controller = new AbortController();
    controllers.set(scope, controller).set(controller.signal, controller);
    // Many requests at once share this signal, which Node takes for a leak.
    process.getBuiltinModule("node:events")
      .setMaxListeners(0, controller.signal);
    if (interrupted) controller.abort(interruptedError(scope.reason));
    else tieWeakly(scope, new WeakRef(controller));
  }
  return controller.signal;
}

function tieWeakly(scope: Scope, reference: WeakRef<AbortController>): void {
  const child: Child = {
    parent: undefined,
    onInterrupt: (reason) => reference.deref()?.abort(interruptedError(reason)),
  };
  scope.addChild(child);
  forgotten.register(reference.deref()!, child);
}
