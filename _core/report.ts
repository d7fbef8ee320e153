import { isInterruption } from "./promise.ts";
import type { Owner } from "./scope.ts";

/** Writes a failure that nobody can receive to stderr, unless it is an interrupt. */
export function reportFailure(
  owner: Owner,
  error: unknown,
  wasInterrupted: boolean = false,
): void {
  if (isInterruption(error, wasInterrupted)) return;
  console.error("%s", `Uncaught error in thread "${owner.name}":`, error);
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
