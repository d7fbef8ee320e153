// What a pool and a worker say to each other. See docs/design.md.
import type { Address } from "./_mailbox.ts";
import type { Packed } from "./_pack_error.ts";

/**
 * The next call often follows a result at once, and a blocked thread wakes much
 * sooner than an event loop. So a worker blocks this long before it goes idle.
 */
export const LINGER_MS = 5;

export interface WorkerData {
  readonly url: string;
  readonly name: string;
  readonly address: Address;
  /**
   * The one ticket that the worker may start next. It claims a call by moving
   * this on by one; the pool recalls all the others by moving it past them.
   */
  readonly nextTicket: Int32Array;
  /** How many interrupts were ever sent. Each is counted before it is posted. */
  readonly interrupts: Int32Array;
}

export type Request = readonly [
  ticket: number,
  name: string,
  args: readonly unknown[],
  timeout?: number,
  /** Arguments that are to be moved come later, as a recall would lose them. */
  hasMoved?: boolean,
  /** Seconds after which the worker must stop the call by itself. */
  stopAfter?: number,
];

export type ToWorker =
  | readonly ["calls", Request[]]
  | readonly ["interrupt", ticket: number, reason: Packed]
  // Tells whose the next message is, should that be unreadable.
  | readonly ["args follow"]
  | readonly ["args", byIndex: Record<number, unknown>]
  | readonly ["no args", why: Packed];

/** Each claimed call gets one outcome, in order, so none names its ticket. */
export type Outcome =
  // The commonest results go bare, which is the cheapest to clone.
  | number
  | string
  | boolean
  | readonly ["value", unknown]
  | readonly ["error", Packed]
  | readonly ["timed out"]
  | readonly ["stopped"];

export type ToPool =
  | Outcome
  // Only for a call with a timeout.
  | readonly ["started"]
  | readonly ["send args"]
  | readonly ["print", "stdout" | "stderr", string | Uint8Array]
  // Why it will start no more calls, if no call's outcome has said so.
  | readonly ["broken", Packed]
  // Not `process.exit`, which on Deno spins for ever in a terminated worker.
  | readonly ["end me"];

export function isBare(value: unknown): value is number | string | boolean {
  return typeof value === "number" || typeof value === "string" ||
    typeof value === "boolean";
}
