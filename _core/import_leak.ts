// When Deno loads a module for `import()`, it makes the importer's async context
// that of the event loop itself, and leaves it so (seen in 2.9). Every later
// request of a server then begins inside the importer's scope, and is
// interrupted with it.
//
// The listener of `AbortSignal.timeout` runs in the event loop's own context,
// and so can clear it. Nothing tells when an import has happened. So this is
// done soon after a scope starts or is interrupted, and then ever more rarely.
import { realTimers } from "./clock.ts";
import { contextVariables, outsideContext } from "./context.ts";
import { isDeno } from "./runtime.ts";

const LAST_MS = 1024;

// The clearing that is planned. Off Deno, there is never a need for one.
let next: { ms: number; signal?: AbortSignal } | undefined =
  /* @__PURE__ */ isDeno() ? undefined : { ms: 0 };

export function clearImportLeakSoon(): void {
  if (next?.ms !== 0 && realTimers() !== undefined) clearAfter(0);
}

function clearAfter(ms: number): void {
  const signal = outsideContext(() => AbortSignal.timeout(ms));
  next = { ms, signal };
  // The signal's own method would make the timer keep the process alive.
  EventTarget.prototype.addEventListener.call(signal, "abort", () => {
    for (const variable of contextVariables) {
      if (variable.getStore() !== undefined) variable.enterWith(undefined);
    }
    if (next?.signal === signal && ms < LAST_MS) clearAfter(2 * ms || 2);
  });
}
