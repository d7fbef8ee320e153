import { ready } from "./promise.ts";
import { currentScope } from "./scope.ts";
import { Wait } from "./wait.ts";

class Sleep extends Wait<boolean> {
  override onInterrupt(): void {
    this.deliver(false);
  }
}

/** Gives `true` after `seconds`, or `false` as soon as the scope is interrupted. */
export function sleepFor(seconds: number): Promise<boolean> {
  if (currentScope().isInterrupted()) return ready(false);
  if (seconds <= 0) return ready(true);
  const sleep = new Sleep();
  sleep.setAlarm(seconds, () => sleep.deliver(true));
  return sleep.promise;
}
