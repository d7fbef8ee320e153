import { abortable } from "@std/async/abortable";
import { isPromiseLike } from "./check.ts";
import { ignore, quietly } from "./promise.ts";
import { type Child, currentScope, interruptedError } from "./scope.ts";

/**
 * Checks, then runs `code`. If that gives a promise, stops waiting for it at an
 * interrupt, and ignores whatever becomes of it.
 */
export function giveUpAtInterrupt<T>(code: () => PromiseLike<T>): Promise<T>;
export function giveUpAtInterrupt(code: () => unknown): unknown;
export function giveUpAtInterrupt(code: () => unknown): unknown {
  const scope = currentScope();
  scope.check();
  let controller: AbortController | undefined;
  const child: Child = {
    parent: undefined,
    onInterrupt: (reason) => controller?.abort(interruptedError(reason)),
  };
  const detach = (): void => child.parent!.removeChild(child);
  // Tied before `code` runs, so the interrupt gets here before it ends a sleep.
  scope.addChild(child);
  let result: unknown;
  try {
    result = code();
  } finally {
    if (!isPromiseLike(result)) detach();
  }
  if (!isPromiseLike(result)) return result;

  const promise = Promise.resolve(result);
  return quietly(() => {
    if (scope.isShield) return promise;
    if (scope.interrupted) {
      promise.catch(ignore);
      throw interruptedError(scope.reason);
    }
    controller = new AbortController();
    promise.then(detach, detach);
    return abortable(promise, controller.signal);
  });
}
