import { abortable } from "@std/async/abortable";
import { isPromiseLike } from "./check.ts";
import { ignore, quietly } from "./promise.ts";
import { currentScope, interruptedError, type Tie } from "./scope.ts";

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
  const tie: Tie = {
    parent: undefined,
    onInterrupt: (reason) => controller?.abort(interruptedError(reason)),
  };
  const untie = (): void => tie.parent!.untie(tie);
  // Tied before `code` runs, so the interrupt gets here before it ends a sleep.
  scope.tie(tie);
  let result: unknown;
  try {
    result = code();
  } finally {
    if (!isPromiseLike(result)) untie();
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
    promise.then(untie, untie);
    return abortable(promise, controller.signal);
  });
}
