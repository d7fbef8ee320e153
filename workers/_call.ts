import { type Alarm, setAlarm } from "../_core/alarm.ts";
import { type Description, titleOf } from "../_core/description.ts";
import { isDeno } from "../_core/runtime.ts";
import { Job, type Receiver } from "../_pool/job.ts";
import type { Request } from "./_worker_protocol.ts";
import { takeMark } from "./transfer.ts";

/** The worker that a call has been sent to, as far as its interrupt needs it. */
export interface AssignedWorker {
  readonly name: string;
  interrupt(call: Call): void;
}

/** A job that runs an exported function on a worker. */
export class Call extends Job<Call> {
  readonly name: string;
  readonly args: readonly unknown[];
  readonly timeout: number;
  /** The arguments that `transfer` marked, which are left out of `args`. */
  moved: { args: Record<number, unknown>; buffers: object[] } | undefined;
  /** Defined while it is sent and not answered or recalled. */
  worker: AssignedWorker | undefined = undefined;
  ticket = 0;
  /** The seconds that it had, by its timeout or an enclosing limit, when sent. */
  limit: number;
  readonly #pool: { onInterrupt(call: Call): void };
  #alarms: Alarm[] | undefined = undefined;

  constructor(
    pool: { onInterrupt(call: Call): void },
    name: string,
    args: unknown[],
    timeout: number,
    receiver: Receiver,
  ) {
    super(receiver);
    this.#pool = pool;
    this.name = name;
    this.args = args;
    this.limit = this.timeout = timeout;
    for (let i = 0; i < args.length; i++) {
      const buffers = takeMark(args[i]);
      if (buffers === undefined) continue;
      const moved = this.moved ??= { args: {}, buffers: [] };
      moved.args[i] = args[i];
      moved.buffers = [...new Set([...moved.buffers, ...buffers])];
      args[i] = undefined;
    }
  }

  /**
   * Whether it can share a message with others. An object cannot: it may fail
   * to clone, and two calls that were given the same one would share its copy.
   */
  get isPlain(): boolean {
    return this.args.every(isPrimitive);
  }

  toRequest(ticket: number, grace: number): Request {
    this.ticket = ticket;
    const { name, args, timeout } = this;
    const hasMoved = this.moved !== undefined;
    if (isDeno()) {
      this.limit = Math.min(this.timeout, this.secondsLeft());
    }
    if (this.limit === Infinity && !hasMoved) return [ticket, name, args];
    const stopAfter = isDeno() ? this.limit + grace : undefined;
    return [ticket, name, args, timeout, hasMoved, stopAfter];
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

function isPrimitive(value: unknown): boolean {
  return Object(value) !== value && typeof value !== "symbol";
}
