import { builtin } from "../_core/runtime.ts";
import type { Child, Scope } from "../_core/scope.ts";
import { interruptedError } from "../_core/scope_errors.ts";

/** A signal that aborts when `scope`, or its parent after it, is interrupted. */
export function newScopeSignal(scope: Scope): AbortSignal {
  const controller = new AbortController();
  // Many requests at once share this signal, which Node takes for a leak.
  builtin("node:events")?.setMaxListeners(0, controller.signal);
  if (scope.interrupted) controller.abort(interruptedError(scope.reason));
  else if (!scope.isShield) scope.addChild(new SignalChild(controller));
  return controller.signal;
}

// Weak, or the registry would keep the child, its scope, and so the signal.
const collected = /* @__PURE__ */ new FinalizationRegistry<WeakRef<Child>>(
  (reference) => {
    const child = reference.deref();
    child?.parent?.removeChild(child);
  },
);

/**
 * A signal may outlive its scope, as when a response's body is read later, and
 * then moves up like any child. A long-lived parent must not keep the signal of
 * every scope that it ever had, so a signal is held weakly. While it has a
 * listener it is held strongly, or that listener could vanish unheard.
 */
class SignalChild implements Child {
  parent: Scope | undefined = undefined;
  readonly #weak: WeakRef<AbortController>;
  #strong: AbortController | undefined = undefined;

  constructor(controller: AbortController) {
    this.#weak = new WeakRef(controller);
    collected.register(controller, new WeakRef(this));
    // Through this closure the signal also keeps its controller.
    onListenersChange(controller.signal, () => {
      const { getEventListeners } = builtin("node:events")!;
      const isHeard = getEventListeners(controller.signal, "abort").length > 0;
      this.#strong = isHeard ? controller : undefined;
    });
  }

  onInterrupt(reason: unknown): void {
    this.parent!.noticeInterrupt();
    (this.#strong ?? this.#weak.deref())?.abort(interruptedError(reason));
  }
}

// No runtime has an event for this. Setting `onabort` goes through these too.
function onListenersChange(
  signal: AbortSignal,
  callback: () => void,
): void {
  for (const name of ["addEventListener", "removeEventListener"] as const) {
    const inherited = signal[name];
    Object.defineProperty(signal, name, {
      configurable: true,
      writable: true,
      value(...args: unknown[]): void {
        Reflect.apply(inherited, signal, args);
        callback();
      },
    });
  }
}
