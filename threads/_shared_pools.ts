import { IllegalStateError } from "../_core/errors.ts";
import { type PoolSettings, TaskScheduler } from "./_task_scheduler.ts";
import { TimerScheduler } from "./_timer_scheduler.ts";
import { Executor } from "./executor.ts";
import { Timer } from "./timer.ts";

function unlimited(name: string): PoolSettings {
  return {
    name,
    size: Infinity,
    keepAlive: 1,
    maxQueue: Infinity,
    daemons: false,
    factory: undefined,
  };
}

// Each of these would break every other user of the library in the process.
class GlobalScheduler extends TaskScheduler {
  override shutdown(): void {
    throw sharedError("shut down");
  }

  override resize(): void {
    throw sharedError("resize");
  }

  override pause(): void {
    throw sharedError("pause");
  }
}

function sharedError(action: string): IllegalStateError {
  return new IllegalStateError(
    `Cannot ${action} Executors.global: it is shared; make a pool of your own`,
  );
}

let pool: Executor | undefined;
let timer: Timer | undefined;

export function globalPool(): Executor {
  return pool ??= new Executor(
    new GlobalScheduler(unlimited("global")),
    undefined,
  );
}

/** Unlimited, so that one user's slow task does not hold up another's. */
export function globalTimer(): Timer {
  return timer ??= new Timer(
    new TimerScheduler(unlimited("global-timer")),
    undefined,
  );
}
