// The errors of an interrupt and of a time limit. The latter says who set the
// limit, and what it cut short.
import type { Describable, Description, Owner } from "./description.ts";
import { InterruptedError, TimeoutError } from "./errors.ts";
import { groupBy } from "./group_by.ts";
import { allFrames, framesOf, userFrames } from "./stack.ts";

/** What has seen that a time limit is past. */
export type Finder = "alarm" | "check";

const MAX_STUCK = 10;

export function interruptedError(reason: unknown): InterruptedError {
  if (reason === undefined) return new InterruptedError("Interrupted");
  const why = reason instanceof Error ? reason.message : reason;
  const message = typeof why === "string"
    ? `Interrupted: ${why}`
    : "Interrupted";
  return new InterruptedError(message, { cause: reason });
}

export function timeoutError(seconds: number, owner: Owner): TimeoutError {
  const limit = seconds === 1 ? "1 second" : `${Math.max(seconds, 0)} seconds`;
  return new TimeoutError(
    `Time limit of ${limit} exceeded in thread "${owner.name}"`,
  );
}

/**
 * Call this just before `limited` is interrupted with `error`. The stacks are
 * filled in by microtasks, which come before anybody can receive the error.
 */
export function traceTimeout(
  error: TimeoutError,
  limited: Describable,
  foundBy: Finder,
): void {
  const found = [limited.describe!() ?? {}];
  for (const { members } of found) {
    for (const member of members?.() ?? []) {
      const description = member.describe?.();
      if (description !== undefined) found.push(description);
    }
  }
  const waiting = found.slice(1).filter(({ on }) => on);
  // The last, since reading a stack delays a rejection: so they stay in order.
  const waits = waiting.filter(({ kind }) => kind === "wait").slice(-MAX_STUCK);
  // One job stands for all that are in its queue.
  const jobs = groupBy(
    waiting,
    ({ kind, on }) => kind === "wait" ? undefined : on,
  );
  error.stuckAt = [...waits, ...[...jobs.values()].map(([first]) => first!)]
    .slice(0, MAX_STUCK).map(traceWait);
  found[0]!.result?.readStack((inner) => {
    if (foundBy === "check") return addAwaiters(error, inner);
    // Formatting is most of the cost, and is left until the stack is asked for.
    Error.captureStackTrace(error, inner);
  });
}

function traceWait({ on, result }: Description): { on: string; stack: string } {
  const wait = { on: on!.title, stack: "" };
  result?.readStack((inner) =>
    wait.stack = userFrames(allFrames(inner)).join("\n")
  );
  return wait;
}

// The error was made in the code that the check has stopped, whose frames stay.
function addAwaiters(error: TimeoutError, inner: () => unknown): void {
  const awaiters = userFrames(allFrames(inner));
  if (awaiters.length === 0) return;
  const nameOf = (frame: string): string =>
    frame.replace(/^at (async )?|:\d+:\d+\)?$/g, "");
  const names = awaiters.map(nameOf);
  const stopped = userFrames(framesOf(error))
    .filter((frame) => !names.includes(nameOf(frame)));
  // Deno reports an uncaught error by these frames, and not by its `stack`.
  Error.captureStackTrace(error, inner);
  error.stack = [error, ...stopped, ...awaiters].join("\n    ");
}
