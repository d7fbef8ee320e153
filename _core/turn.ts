// Keeps chains of promises from starving timers and I/O. A "turn" is one pass
// of the event loop, and a "burst" is what runs between two of them.
import { readRealClock, realTimers } from "./clock.ts";
import { outsideContext, unsupported } from "./context.ts";
import { builtin } from "./runtime.ts";

const BURST_MS = 2;
// Fake time does not pass during a burst, and tests want no chance in them.
const FAKE_BURST_WAITS = 1024;

// Defined while a turn has been asked for.
let callbacks: (() => void)[] | undefined;
let turns = 0;

let waits = 0;
let burstStart = 0;
let overdue = false;

/** Calls `callback`, which must not throw, once the event loop has turned. */
export function afterTurn(callback: () => void): void {
  requestTurn().push(callback);
}

export function nextTurn(): Promise<void> {
  return new Promise(afterTurn);
}

/** A number that stays the same until the event loop has turned. */
export function currentBurst(): number {
  requestTurn();
  return turns;
}

/**
 * Counts one wait, and tells whether its caller should let the loop turn. Once
 * true it stays so until the turn, which keeps results in order.
 */
export function turnIsDue(): boolean {
  return overdue ||= burstIsLong();
}

function burstIsLong(): boolean {
  // The clock costs as much as the rest of a ready wait, so every second one
  // reads it. Skipping more would let slow work between waits go on unseen.
  if (waits++ % 2 === 1) return false;
  const time = readRealClock();
  if (waits === 1) {
    burstStart = time;
    requestTurn();
  }
  const isLate = time - burstStart >= BURST_MS;
  // Asking whether the timers are fake is slow on Deno, and matters only now.
  if (!isLate && waits !== FAKE_BURST_WAITS + 1) return false;
  return realTimers() === undefined ? waits > FAKE_BURST_WAITS : isLate;
}

/**
 * A `setImmediate` that no fake-timer library replaces. Unlike the callbacks of
 * `afterTurn`, each of these runs after all the microtasks of the one before.
 */
export function immediately(callback: () => void): void {
  if (unsupported) return queueMicrotask(callback);
  const { scheduler } = builtin("node:timers/promises")!;
  outsideContext(() => scheduler.yield().then(callback));
}

function requestTurn(): (() => void)[] {
  if (callbacks === undefined) {
    callbacks = [];
    immediately(onTurn);
  }
  return callbacks;
}

function onTurn(): void {
  const ready = callbacks!;
  callbacks = undefined;
  turns++;
  waits = 0;
  overdue = false;
  for (const callback of ready) callback();
}
