// Keeps a loop that never waits from starving timers or missing an interrupt.
import { ready } from "../_core/promise.ts";
import { currentScope, type Scope } from "../_core/scope.ts";
import { turnIsDue } from "../_core/turn.ts";

/** Lets the event loop turn if that is due, and checks. */
export async function breathe(): Promise<void> {
  await ready(undefined);
  currentScope().check();
}

let stepsToSkip = 0;
let lastLook = 0;

/** Whether a loop that does not wait should `breathe` now. */
export function mustBreathe(scope: Scope = currentScope()): boolean {
  if (scope.isInterrupted()) return true;
  // The clock costs more than a line does, so a fast loop seldom reads it.
  if (stepsToSkip-- > 0) return false;
  const time = performance.now();
  stepsToSkip = time - lastLook < 0.05 ? 31 : 0;
  lastLook = time;
  return turnIsDue();
}
