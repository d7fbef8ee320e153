// What an interrupted scope remembers.
import { now } from "./clock.ts";
import { mayWarn, warn } from "./warning.ts";

/** Code that ran in a scope. `endedAt` is `Infinity` while it still runs. */
interface Code {
  readonly endedAt: number;
}

/** How a scope was interrupted, and what may still run in it with good reason. */
export interface Interruption {
  readonly reason: unknown;
  /** Whether its own time limit is what did it. */
  timedOut: boolean;
  /** Whether its code has been told, so that its result may be cut short. */
  isNoticed: boolean;
  /** The code that the scope was made for. */
  own?: Code;
  /** What `interruptibly` has left running in it. */
  abandoned?: Code[];
}

const STALE_MS = 1000;

/** Notes a scope's own code, which by default has ended just now. */
export function noteOwnCode(scope: Interruption, code?: Code): void {
  scope.own ??= code ?? { endedAt: now() };
}

/**
 * Called when something is to start in an interrupted scope. A connection keeps
 * the async context in which it was opened. If that was a request which timed
 * out, all later work that its events start is dropped.
 */
export function warnIfStale({ own, abandoned = [] }: Interruption): void {
  if (own === undefined || !mayWarn.STALE_SCOPE) return;
  const longAgo = now() - STALE_MS;
  const isOver = (code: Code): boolean => code.endedAt < longAgo;
  if (!isOver(own) || !abandoned.every(isOver)) return;
  warn(
    "STALE_SCOPE",
    "Work was refused, because it starts in a scope that was interrupted and " +
      "has long ended. If a connection or a listener was set up there and " +
      "outlives it, wrap the function that does so in uninterruptible().",
  );
}
