// What a pool and a worker say to each other. See docs/design.md.
import type { Address } from "./_mailbox.ts";
import type { Packed } from "./_pack_error.ts";

/**
 * The next call often follows a result at once, and a blocked thread wakes much
 * sooner than an event loop. So a worker blocks this long before it goes idle.
 */
export const LINGER_MS = 5;

/** How many values a stream may be ahead of its reader. */
export const STREAM_AHEAD = 64;
/** How many more it may give after each `more`. */
export const STREAM_STEP = 32;

/** What a worker is to be. */
export interface WorkerSpec {
  readonly url: string;
  readonly name: string;
  readonly argv: readonly string[];
  readonly env: Readonly<Record<string, string>> | undefined;
  readonly maxMemory: number | undefined;
  readonly teardown: string | undefined;
}

export interface WorkerData extends WorkerSpec {
  readonly address: Address;
  /**
   * The one ticket that may start next. A call is claimed by moving this on by
   * one; the pool recalls all the others by moving it past them.
   */
  readonly nextTicket: Int32Array;
  /** How many interrupts were ever sent. Each is counted before it is posted. */
  readonly interrupts: Int32Array;
  /** 1 while the worker runs code that `stopAfter` will stop. */
  readonly watched: Int32Array;
}

/** Its ticket is the number of requests that came before it, in 32 bits. */
export interface Request {
  name: string;
  /** Left out if the worker is to ask for them, with a `claim`. */
  args: readonly unknown[] | undefined;
  timeout?: number;
  /** Seconds after which the worker must stop the call by itself. */
  stopAfter?: number;
  isStream?: true;
}

/** The body of each kind of message. */
export interface ToWorker {
  call: Request;
  interrupt: { ticket: number; reason: Packed };
  /** The reader of the stream with this ticket has made room. */
  more: number;
  /** Asks it to end in good order. */
  end: undefined;
  "roll call": undefined;

  // The answers to a `claim`. After the first two, the call is claimed.
  args: readonly unknown[];
  "no args": Packed;
  recalled: undefined;
}

export interface ToPool {
  // Each claimed call gets one of these four, in order, so none has a ticket.
  value: unknown;
  error: Packed;
  "timed out": undefined;
  stopped: undefined;

  /** Asks the pool to claim a call on its behalf. */
  claim: { ticket: number; wantsArgs: boolean };
  /** Only for a call with a timeout. */
  started: undefined;
  /** The answer to a `roll call`. */
  present: undefined;
  yield: unknown;
  print: { stream: "stdout" | "stderr"; chunk: string | Uint8Array };
  /** Why it will start no more calls, if no call's outcome has said so. */
  broken: Packed;
  "tearing down": undefined;
  /** Not `process.exit`, which on Deno spins for ever in a terminated worker. */
  "end me": undefined;
}

/** What the relay in a child process takes, besides what it passes on. */
export interface ToChild extends ToWorker {
  start: WorkerSpec;
  ping: undefined;
  kill: undefined;
}

export interface FromChild extends ToPool {
  /** The milliseconds of CPU time that the process has used. */
  pong: number;
  unreadable: { kind: keyof ToPool; error: Packed };
  /** Its thread has exited. */
  exit: Packed | number;
}

/** Claims the call with `ticket`, and all before `end`, unless it is taken. */
export function claim(
  nextTicket: Int32Array,
  ticket: number,
  end: number = ticket + 1,
): boolean {
  return Atomics.compareExchange(nextTicket, 0, ticket, end) === ticket;
}
