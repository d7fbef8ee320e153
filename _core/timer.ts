import { delay } from "@std/async/delay";
import { type Platform, realTimers, ROUNDING } from "./clock.ts";
import { deno } from "./runtime.ts";

type Timers = Pick<Platform, "setTimeout" | "clearTimeout">;

// A longer `setTimeout` fires at once.
const MAX_MS = 2 ** 31 - 1;

/** Starts one timer of the runtime, and gives the function that stops it. */
export function startTimer(
  ms: number,
  keepsAlive: boolean,
  ring: () => void,
  timers: Timers = { setTimeout, clearTimeout },
): () => void {
  const wholeMs = Math.max(Math.ceil(ms - ROUNDING), 0);
  const controller = new AbortController();
  const { signal } = controller;
  // Std's `delay` uses the global timers, and cannot unref outside Deno. It
  // clears a timer by its number, which the fake ones of `node:test` lack.
  const elapsed = keepsAlive && timers === realTimers()
    ? delay(wholeMs, { signal })
    : bareDelay(wholeMs, keepsAlive, timers, signal);
  elapsed.then(() => signal.aborted || ring(), () => {});
  // With a reason given, `abort` makes no `DOMException`.
  return () => controller.abort(null);
}

function bareDelay(
  ms: number,
  keepsAlive: boolean,
  { setTimeout, clearTimeout }: Timers,
  signal: AbortSignal,
): Promise<void> {
  return new Promise((resolve) => {
    let timer: ReturnType<typeof setTimeout>;
    const wait = (left: number): void => {
      timer = left > MAX_MS
        ? setTimeout(() => wait(left - MAX_MS), MAX_MS)
        : setTimeout(() => resolve(), left);
      if (!keepsAlive) unref(timer);
    };
    wait(ms);
    signal.addEventListener("abort", () => clearTimeout(timer));
  });
}

// Before 2.8, a timer of Deno's is a number. So may a fake one be.
function unref(timer: number | { unref?(): void }): void {
  if (typeof timer !== "number") timer.unref?.();
  else if (realTimers() !== undefined) deno()?.unrefTimer(timer);
}
