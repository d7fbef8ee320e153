/** The functions that a fake-timer library replaces, as the runtime made them. */
export interface Platform {
  readonly setTimeout: typeof setTimeout;
  readonly clearTimeout: typeof clearTimeout;
  /** Monotonic milliseconds. */
  readonly now: () => number;
}

let platform: Platform | undefined = /* @__PURE__ */ findPlatform();

/** The runtime's own timers, or `undefined` while fake ones are installed. */
export function realTimers(): Platform | undefined {
  platform ??= findPlatform();
  return platform?.setTimeout === setTimeout ? platform : undefined;
}

// Fakes may be there before this module is, so the first `setTimeout` counts
// only if it looks real: Jest's and Vitest's have a `clock`, and the one of
// `node:test` has another name.
function findPlatform(): Platform | undefined {
  if (setTimeout.name !== "setTimeout" || "clock" in setTimeout) return;
  return { setTimeout, clearTimeout, now: performance.now.bind(performance) };
}

/** Real milliseconds, even under fake timers; 0 if those have always been there. */
export function readRealClock(): number {
  return (platform ?? realTimers())?.now() ?? 0;
}

/** Monotonic milliseconds: the clock that a check compares a deadline with. */
export function readClock(): number {
  return performance.now();
}

// How far fake timers have run ahead of a `performance.now` that they left real.
let lead = 0;

/** Monotonic milliseconds that also count the time which fake timers skipped. */
export function now(): number {
  return performance.now() + lead;
}

/** Trusts a fake timer that says `now()` has reached `time`. */
export function catchUp(time: number): void {
  const gap = time - now();
  if (gap > ROUNDING) lead += gap;
}

/** Milliseconds below which a difference is floating-point noise. */
export const ROUNDING = 1e-6;
