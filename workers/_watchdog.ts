import { type Alarm, setAlarm } from "../_core/alarm.ts";
import type { List } from "../_core/list.ts";
import type { Call } from "./_call.ts";
import type { Host } from "./_host.ts";

// Seconds from a call to the roll call, so that many calls share one.
const DELAY = 0.25;

/** A `WorkerLink`, as far as its watchdog needs it. */
export interface Watched {
  readonly host: Host;
  readonly calls: List<Call>;
  readonly isServing: boolean;
  stopIfUnclaimed(first: number): boolean;
}

/**
 * Notices a worker that is blocked between calls, as by a timer that one has
 * left. No call's limit covers that, since no call has started.
 */
export class Watchdog {
  readonly #link: Watched;
  readonly #patience: number;
  #alarm: Alarm | undefined;
  #rollCall: "none" | "sent" | "overdue" = "none";

  /** `patience` is the seconds that the worker has to answer a roll call. */
  constructor(link: Watched, patience: number) {
    this.#link = link;
    this.#patience = patience;
  }

  /** The worker has calls. */
  watch(): void {
    if (this.#alarm !== undefined || this.#patience === Infinity) return;
    if (this.#rollCall === "overdue") this.#awaitAnswer(0);
    else this.#askLater();
  }

  /** A call has ended, which is as good as an answer to a roll call. */
  onAnswer(): void {
    if (this.#rollCall !== "none") this.cancel();
  }

  /** The worker was not blocked just now. It may yet be, before it claims a call. */
  onPresent(): void {
    this.cancel();
    const { host, calls, isServing } = this.#link;
    const next = Atomics.load(host.nextTicket, 0);
    if (isServing && calls.first?.ticket === next) this.watch();
  }

  cancel(): void {
    this.#alarm?.cancel();
    this.#alarm = undefined;
    this.#rollCall = "none";
  }

  #askLater(): void {
    this.#alarm = setAlarm(DELAY, () => {
      this.#rollCall = "sent";
      this.#link.host.send("roll call", undefined);
      this.#awaitAnswer(this.#patience);
    }, { isDaemon: true });
  }

  #awaitAnswer(seconds: number): void {
    this.#alarm = setAlarm(seconds, () => {
      this.#rollCall = "overdue";
      this.#link.host.catchUp(() => this.#onSilence());
    }, { isDaemon: true });
  }

  #onSilence(): void {
    if (this.#rollCall !== "overdue") return;
    this.#alarm = undefined;
    const { host, calls } = this.#link;
    // It does no harm until a call waits for it.
    if (calls.first === undefined) return;
    if (host.isReading || !this.#link.stopIfUnclaimed(calls.first.ticket)) {
      this.onPresent();
    }
  }
}
