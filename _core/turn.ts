// Keeps chains of promises from starving timers and I/O. A "turn" is one pass
// of the event loop, and a "burst" is what runs between two of them.
import { realTimers } from "./clock.ts";
import { outsideContext } from "./context.ts";

const BURST_MS = 2;
// Fake time does not pass during a burst, and tests want no chance in them.
const FAKE_BURST_WAITS = 1024;
// Reading the clock costs more than a ready wait, so fast loops skip reads.
const MAX_STRIDE = 32;
const FAST_MS = 0.05;

// Defined while a turn has been asked for.
let callbacks: (() => void)[] | undefined;

let looks = 0;
let burstStart = 0;
let lastLook = 0;
let stride = 1;
let untilLook = 0;
let overdue = false;

/** Calls `callback`, which must not throw, once the event loop has turned. */
export function afterTurn(callback: () => void): void {
  requestTurn().push(callback);
}

/**
 * Counts one wait, and tells whether its caller should let the loop turn. Once
 * true it stays so until the turn, which keeps results in order.
 */
export function turnIsDue(): boolean {
  return --untilLook <= 0 && (overdue ||= look());
}

function look(): boolean {
  requestTurn();
  const timers = realTimers();
  if (timers === undefined) return ++looks > FAKE_BURST_WAITS;
  const time = timers.now();
  if (looks++ === 0) burstStart = time;
  if (time - burstStart >= BURST_MS) return true;
  stride = time - lastLook < FAST_MS ? Math.min(2 * stride, MAX_STRIDE) : 1;
  lastLook = time;
  untilLook = stride;
  return false;
}

function requestTurn(): (() => void)[] {
  if (callbacks === undefined) {
    callbacks = [];
    // This is a `setImmediate` that no fake-timer library replaces.
    const { scheduler } = process.getBuiltinModule("node:timers/promises");
    outsideContext(() => scheduler.yield().then(onTurn));
  }
  return callbacks;
}

function onTurn(): void {
  const ready = callbacks!;
  callbacks = undefined;
  looks = untilLook = 0;
  stride = 1;
  overdue = false;
  for (const callback of ready) callback();
}
