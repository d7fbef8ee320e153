import { realTimers } from "./clock.ts";
import type { Resource } from "./description.ts";
import { type Deferred, ready } from "./promise.ts";
import { currentOwner, currentScope, type Scope } from "./scope.ts";
import { turnIsDue } from "./turn.ts";
import { Wait } from "./wait.ts";
import { mayWarn, warn } from "./warning.ts";

class Pause<T> extends Wait<T> {
  protected override get resource(): Resource {
    return { title: "pause" };
  }
}

class Sleep extends Wait<boolean> {
  protected override get resource(): Resource {
    return { title: "sleep" };
  }

  protected override endAtInterrupt(result: Deferred<boolean>): void {
    result.resolveAfterRead(false);
  }
}

/** Gives `true` after `seconds`, or `false` as soon as the scope is interrupted. */
export function sleepFor(seconds: number): Promise<boolean> {
  const scope = currentScope();
  if (scope.refusesWork()) return countingLoop(scope, ready(false));
  return elapse(seconds, true, Sleep);
}

/** Like `sleepFor`, but an interrupt is an `InterruptedError`. May throw it. */
export function pauseFor(seconds: number): Promise<void> {
  currentScope().check();
  return elapse<void>(seconds, undefined, Pause);
}

function elapse<T>(
  seconds: number,
  value: T,
  Kind: new () => Wait<T>,
): Promise<T> {
  if (seconds <= 0) {
    if (!currentOwner().isDaemon || !realTimers()) return ready(value);
    // Waiting for a turn keeps the process alive, so a daemon that loops on
    // sleeps of zero lets the event loop turn by an alarm, which does not.
    if (!turnIsDue()) return Promise.resolve(value);
  }
  const wait = new Kind();
  wait.setAlarm(seconds, () => wait.deliver(value));
  return wait.promise;
}

const LOOP = { sleeps: 10_000, ms: 1000 };
const loops = /* @__PURE__ */ new WeakMap<
  Scope,
  { since: number; sleeps: number; isSleeping: boolean }
>();

/** Warns of a loop that goes on sleeping in an interrupted scope, and so spins. */
function countingLoop(scope: Scope, sleep: Promise<boolean>): Promise<boolean> {
  let loop = loops.get(scope);
  // Sleeps that overlap come from many callers, and not from one loop.
  if (!mayWarn.SLEEP_LOOP || loop?.isSleeping) return sleep;
  const time = performance.now();
  if (loop === undefined || time - loop.since > LOOP.ms) {
    loops.set(scope, loop = { since: time, sleeps: 0, isSleeping: false });
  }
  loop.isSleeping = true;
  sleep.then(() => loop.isSleeping = false);
  if (++loop.sleeps === LOOP.sleeps) {
    warn(
      "SLEEP_LOOP",
      "A loop spins, because it ignores the false that sleep() gives after " +
        "an interrupt. Use pause(), which throws, or `while (await sleep(...))`.",
    );
  }
  return sleep;
}
