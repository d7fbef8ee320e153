// How much work a worker is given ahead. A few milliseconds' worth keeps it busy
// with short calls, and long calls are given one at a time.
const AHEAD_MS = 2;
const MAX_WINDOW = 256;
// A worker that has not asked for more by now is on a long call.
const STALL_MS = 20;

/** Measures how fast one worker answers. Times are in milliseconds. */
export class Pace {
  /** How many unanswered calls the worker should have. */
  window = 1;
  #fedAt = 0;
  #answeredThen = 0;

  /** The worker is being given calls, and has answered `answered` in all. */
  onFed(time: number, answered: number): void {
    const rate = (answered - this.#answeredThen) / (time - this.#fedAt);
    this.window = Math.min(Math.floor(rate * AHEAD_MS) || 1, MAX_WINDOW);
    this.#fedAt = time;
    this.#answeredThen = answered;
  }

  isStalled(time: number): boolean {
    return time - this.#fedAt > STALL_MS;
  }
}
