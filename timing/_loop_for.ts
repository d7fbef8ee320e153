import { checkFunction, checkSeconds, isPromiseLike } from "../_core/check.ts";
import { now, ROUNDING } from "../_core/clock.ts";
import { quietly, ready } from "../_core/promise.ts";
import { currentScope } from "../_core/scope.ts";
import { andThen, syncOrAsync } from "../_core/sync_or_async.ts";

/** One kind of timed loop. */
export interface Loop<Outcome> {
  /** Calls the user's step. */
  step(): unknown;
  /** Takes in a step's outcome, and tells whether there is more to do. */
  accept(outcome: Outcome): boolean;
  result(finished: boolean): unknown;
}

/** Runs `loop` for `seconds`: synchronously, until a step gives a promise. */
export function loopFor<Outcome>(
  seconds: number,
  userStep: unknown,
  loop: Loop<Outcome>,
): unknown {
  return syncOrAsync(userStep, () => {
    checkSeconds("run loop", "seconds", seconds);
    checkFunction("run loop", "step", userStep);
    const finished = seconds >= 0 && run(now() + seconds * 1000, loop);
    return andThen(finished, (finished) => loop.result(finished as boolean));
  });
}

function run<Outcome>(
  end: number,
  loop: Loop<Outcome>,
): boolean | Promise<boolean> {
  const hasTime = (): boolean => end - now() > ROUNDING;
  const step = (): unknown => {
    currentScope().check();
    return loop.step();
  };
  const finishAsync = async (outcome: unknown): Promise<boolean> => {
    while (loop.accept(await outcome as Outcome)) {
      await ready(undefined);
      if (!hasTime()) return false;
      outcome = step();
    }
    return true;
  };
  do {
    const outcome = step();
    if (isPromiseLike(outcome)) return quietly(() => finishAsync(outcome));
    if (!loop.accept(outcome as Outcome)) return true;
  } while (hasTime());
  return false;
}
