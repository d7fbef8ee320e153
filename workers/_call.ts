import { type Alarm, setAlarm } from "../_core/alarm.ts";
import { readClock } from "../_core/clock.ts";
import { type Description, titleOf } from "../_core/description.ts";
import { Job, type Receiver } from "../_pool/job.ts";
import type { Request } from "./_worker_protocol.ts";
import { takeMark } from "./transfer.ts";

/** The worker that a call has been sent to, as far as others need it. */
export interface AssignedWorker {
  readonly name: string;
  interrupt(call: Call): void;
  /** Lets the stream of `call` give more values. */
  askForMore(call: Call): void;
}

/** Where the values of a stream go, ahead of its outcome. */
export interface Sink {
  /** Whether its reader has left. */
  readonly isLeft: boolean;
  onValue(value: unknown): void;
  /** A value has been lost, so the stream cannot go on. */
  onGap(error: Error): void;
}

/** A job that runs an exported function on a worker. */
export class Call extends Job<Call> {
  readonly name: string;
  readonly args: readonly unknown[];
  readonly timeout: number;
  /** Defined for a stream. */
  sink: Sink | undefined = undefined;
  /** What `transfer` has marked to be moved with `args`. */
  buffers: object[] | undefined = undefined;
  /** Defined while it is sent and not answered or recalled. */
  worker: AssignedWorker | undefined = undefined;
  ticket = 0;
  /** The seconds that it had, by its timeout or an enclosing limit, when sent. */
  limit: number;
  /** When `limit` is up at the earliest, if its worker is to watch it. */
  limitDue = Infinity;
  readonly #pool: { onInterrupt(call: Call): void };
  #alarms: Alarm[] | undefined = undefined;

  constructor(
    pool: { onInterrupt(call: Call): void },
    name: string,
    args: readonly unknown[],
    timeout: number,
    receiver: Receiver,
  ) {
    super(receiver);
    this.#pool = pool;
    this.name = name;
    this.args = args;
    this.limit = this.timeout = timeout;
    for (const argument of args) {
      const marked = takeMark(argument);
      if (marked === undefined) continue;
      this.buffers = [...new Set([...this.buffers ?? [], ...marked])];
    }
  }

  /** With `grace`, the worker is to stop it by itself, that long after its limit. */
  toRequest(grace: number | undefined): Request {
    const request: Request = { name: this.name, args: this.args };
    if (this.timeout !== Infinity) request.timeout = this.timeout;
    if (this.sink !== undefined) request.isStream = true;
    else if (grace !== undefined) {
      this.limit = Math.min(this.timeout, this.secondsLeft());
      if (this.limit === Infinity) return request;
      this.limitDue = readClock() + this.limit * 1000;
      request.stopAfter = this.limit + grace;
    }
    return request;
  }

  /**
   * Calls `ring` if it is not settled after `seconds`. Std's `deadline` will not
   * do: on Node 20 a garbage collection can take its timer.
   */
  unlessSettledIn(seconds: number, ring: () => void): void {
    if (seconds === Infinity) return;
    (this.#alarms ??= []).push(setAlarm(seconds, ring, { isDaemon: false }));
  }

  override get isListed(): boolean {
    return true;
  }

  override describe(): Description | undefined {
    const job = super.describe();
    return job && {
      ...job,
      kind: "worker call",
      name: this.name,
      on: this.isQueued
        ? job.on
        : { title: titleOf("thread", this.worker?.name) },
    };
  }

  override onInterrupt(): void {
    this.#pool.onInterrupt(this);
  }

  override end(): void {
    this.#alarms?.forEach((alarm) => alarm.cancel());
    super.end();
  }
}
