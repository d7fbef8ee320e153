import { type Alarm, setAlarm } from "../_core/alarm.ts";
import type { Owner } from "../_core/description.ts";
import { timeoutError } from "../_core/scope_errors.ts";
import type { Host } from "./_host.ts";

// The least seconds that a worker has to finish loading, so as to tear down.
const LOADING = 10;

/** A `WorkerLink`, as far as its retirement needs it. */
export interface Retiree extends Owner {
  readonly host: Host;
  readonly answered: number;
  stop(failure?: { error: unknown }): void;
}

/** Asks a worker to end in good order, and stops it if it takes too long. */
export class Retirement {
  readonly #link: Retiree;
  readonly #seconds: number;
  #alarm: Alarm | undefined;

  /** The worker has `seconds` to get to its teardown, and as many to run it. */
  constructor(link: Retiree, seconds: number, hasTeardown: boolean) {
    this.#link = link;
    this.#seconds = seconds;
    link.host.send("end", undefined);
    if (link.answered > 0) this.#stopAfter(seconds, hasTeardown);
    else this.#stopAfter(Math.max(seconds, LOADING), false);
  }

  onTeardown(): void {
    if (this.#alarm !== undefined) this.#stopAfter(this.#seconds, true);
  }

  cancel(): void {
    this.#alarm?.cancel();
    this.#alarm = undefined;
  }

  #stopAfter(seconds: number, isFault: boolean): void {
    const link = this.#link;
    const stop = (): void => {
      // The mail that was just read may have given it more time.
      if (this.#alarm !== alarm) return;
      link.stop(isFault ? { error: timeoutError(seconds, link) } : undefined);
    };
    this.cancel();
    const alarm = setAlarm(seconds, () => link.host.catchUp(stop), link);
    this.#alarm = alarm;
  }
}
