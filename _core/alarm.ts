// Every sleep and time limit is an alarm. Alarms share one timer, which is set
// at the next turn of the event loop: one cancelled before then costs no timer.
import { catchUp, now, type Platform, realTimers } from "./clock.ts";
import { type Due, DueHeap } from "./due_heap.ts";
import { startTimer } from "./timer.ts";
import { afterTurn, immediately } from "./turn.ts";

export interface Alarm {
  /** Does nothing if it has rung or was cancelled. */
  cancel(): void;
  secondsLeft(): number;
}

/** A thread is one of these too. */
export interface AlarmOptions {
  /** Whether the process may exit before the alarm has rung. */
  readonly isDaemon: boolean;
}

/**
 * Calls `ring` after at least `seconds`, never synchronously. `ring` must not
 * throw, and cannot count on any async context.
 */
export function setAlarm(
  seconds: number,
  ring: () => void,
  { isDaemon }: AlarmOptions,
): Alarm {
  const keepsAlive = !isDaemon;
  const ms = Math.max(seconds, 0) * 1000;
  const real = realTimers();
  if (real === undefined) return setFakeAlarm(ms, keepsAlive, ring);
  platform = real;
  return new SharedAlarm(real.now() + ms, keepsAlive, ring);
}

// A test may move fake time at any moment, in a way that no clock shows. So each
// alarm gets its own timer at once, and that timer is believed.
function setFakeAlarm(
  ms: number,
  keepsAlive: boolean,
  ring: () => void,
): Alarm {
  const due = now() + ms;
  const secondsLeft = (): number => Math.max(due - now(), 0) / 1000;
  if (ms === Infinity) return { cancel() {}, secondsLeft };
  const cancel = startTimer(ms, keepsAlive, () => {
    catchUp(due);
    ring();
  });
  return { cancel, secondsLeft };
}

const alarms = new DueHeap<SharedAlarm>();
let platform: Platform;
let keepingAlive = 0;
// Unless an update is pending: the timer is due no later than the first alarm,
// and keeps the process alive exactly if some alarm does.
let timer: { due: number; keepsAlive: boolean; stop(): void } | undefined;
let updatePending = false;

class SharedAlarm implements Alarm, Due {
  readonly due: number;
  // Undefined once it is cancelled.
  #ring: (() => void) | undefined;
  readonly #keepsAlive: boolean;
  order = 0;
  index = -1;

  constructor(due: number, keepsAlive: boolean, ring: () => void) {
    this.due = due;
    this.#ring = ring;
    this.#keepsAlive = keepsAlive;
    alarms.add(this);
    if (keepsAlive) keepingAlive++;
    if (!timerFits()) requestUpdate();
  }

  cancel(): void {
    this.#ring = undefined;
    this.#leaveHeap();
  }

  secondsLeft(): number {
    return Math.max(this.due - platform.now(), 0) / 1000;
  }

  // After the event loop was blocked, several alarms are due at once. Each gets
  // a task of its own, after the runtime's timers and I/O, so that work which
  // was due before a time limit can still end and cancel that limit.
  ringSoon(): void {
    this.#leaveHeap();
    immediately(() => this.#ring?.());
  }

  #leaveHeap(): void {
    if (this.index < 0) return;
    alarms.remove(this);
    if (this.#keepsAlive) keepingAlive--;
    if (timer === undefined || timerFits()) return;
    stopTimer();
    if (alarms.first !== undefined) requestUpdate();
  }
}

function timerFits(): boolean {
  const first = alarms.first;
  return first !== undefined && timer !== undefined &&
    timer.due <= first.due && timer.keepsAlive === keepingAlive > 0;
}

function stopTimer(): void {
  timer?.stop();
  timer = undefined;
}

function requestUpdate(): void {
  if (updatePending) return;
  updatePending = true;
  afterTurn(() => {
    updatePending = false;
    setTimer();
  });
}

function setTimer(): void {
  const first = alarms.first;
  if (first === undefined || timerFits()) return;
  stopTimer();
  const keepsAlive = keepingAlive > 0;
  const ms = first.due - platform.now();
  const stop = startTimer(ms, keepsAlive, onTimer, platform);
  timer = { due: first.due, keepsAlive, stop };
}

// Only the clock says what is due, so a timer that fires early wakes nobody.
function onTimer(): void {
  timer = undefined;
  const time = platform.now();
  while ((alarms.first?.due ?? Infinity) <= time) {
    alarms.first!.ringSoon();
  }
  // Not at once: daemons that work until the next timer is due would then leave
  // the process no moment at which to exit.
  if (alarms.first !== undefined) requestUpdate();
}
