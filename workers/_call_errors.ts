// The errors that the pool makes, or completes, for a call.
import { messageOf, show } from "../_core/check.ts";
import type { Owner } from "../_core/description.ts";
import { IllegalStateError, InterruptedError } from "../_core/errors.ts";
import { interruptedError, timeoutError } from "../_core/scope_errors.ts";
import type { Call } from "./_call.ts";

/** The worker had only a copy of the reason, and does not send it back. */
export function withReason(error: unknown, call: Call): unknown {
  if (error instanceof InterruptedError && call.reason !== undefined) {
    const cause = { value: call.reason, writable: true, configurable: true };
    Object.defineProperty(error, "cause", cause);
  }
  return error;
}

/** For a call that outlasted its grace. It may go on unless `isStopped`. */
export function givenUpError(
  call: Call,
  worker: Owner,
  isStopped: boolean,
): Error {
  const error = call.isInterrupted()
    ? interruptedError(call.reason)
    : timeoutError(call.limit, worker);
  error.message += `; ${show(call.name)} did not stop, so its worker was `;
  error.message += isStopped ? "ended" : "given up. If it is in a loop, its " +
    'core is still busy: Deno can stop that only with isolation: "process"';
  return error;
}

/** For a worker that could start no call. */
export function stuckError(): Error {
  return new IllegalStateError(
    "Worker was replaced: it was blocked by work that an earlier call left",
  );
}

/** For what went wrong around a call, and not in it. */
export function poolError(what: string, cause: unknown): Error {
  const message = `${what}: ${messageOf(cause)}`;
  const hint = /Unknown file extension "\.[cm]?tsx?"/.test(message)
    ? " (this Node runs no TypeScript: give the URL of the compiled .js file)"
    : "";
  return new IllegalStateError(message + hint, { cause });
}
