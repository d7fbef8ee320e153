import { delay } from "@std/async/delay";
import type { InterruptedError } from "../_core/errors.ts";
import { rejection } from "../_core/promise.ts";
import { PromiseWait } from "../_core/promise_wait.ts";
import { type Child, currentScope } from "../_core/scope.ts";
import { interruptedError } from "../_core/scope_errors.ts";
import { codeOf } from "./_errors.ts";

/**
 * Checks, starts `work`, and waits for it until an interrupt. Unlike
 * `giveUpAtInterrupt` it lets the event loop turn, and is cheap enough for every
 * chunk.
 */
export function waitFor<T>(work: () => T | PromiseLike<T>): Promise<T> {
  const scope = currentScope();
  if (scope.isInterrupted()) return rejection(interruptedError(scope.reason));
  return new PromiseWait(new Promise<T>((resolve) => resolve(work()))).promise;
}

/**
 * Runs `work`, and calls `release` in the very moment of an interrupt. A `finally`
 * would be too late: `withTimeout` does not wait for it, and its caller may then
 * look at the file, or read standard input again.
 */
export async function releasingAtInterrupt<T>(
  release: (error: InterruptedError) => unknown,
  work: () => Promise<T>,
): Promise<T> {
  const scope = currentScope();
  const child: Child = {
    parent: undefined,
    onInterrupt: (reason) => void release(interruptedError(reason)),
  };
  if (scope.isInterrupted()) child.onInterrupt(scope.reason);
  else scope.addChild(child);
  try {
    return await work();
  } finally {
    child.parent?.removeChild(child);
  }
}

const MAX_PAUSE_MS = 32;

/**
 * Repeats a call on a non-blocking pipe or device while it fails with
 * `notReady`. A blocking call could not be ended: it would hold a thread of the
 * runtime, and keep the process from exiting.
 */
export async function whenReady<T>(
  notReady: string,
  signal: AbortSignal,
  attempt: () => Promise<T>,
): Promise<T> {
  for (let ms = 1;; ms = Math.min(2 * ms, MAX_PAUSE_MS)) {
    signal.throwIfAborted();
    try {
      return await attempt();
    } catch (error) {
      if (codeOf(error) !== notReady) throw error;
    }
    await delay(ms, { signal });
  }
}
