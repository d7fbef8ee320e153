import type { Owner } from "./description.ts";
import { isInterruption } from "./promise.ts";
import type { Scope } from "./scope.ts";

/** Writes a failure that nobody can receive to stderr, unless it is an interrupt. */
export function reportFailure(
  owner: Owner,
  error: unknown,
  scope?: Scope,
): void {
  if (isInterruption(error, scope)) return;
  const task = scope?.label === undefined ? "" : `task "${scope.label}" of `;
  const heading = `Uncaught error in ${task}thread "${owner.name}":`;
  console.error("%s", heading, error);
}

/** Runs a user's callback whose outcome nobody waits for. */
export async function runReporting(
  owner: Owner,
  callback: () => unknown,
): Promise<void> {
  try {
    await callback();
  } catch (error) {
    reportFailure(owner, error);
  }
}
