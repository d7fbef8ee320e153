import type { Reader } from "./_mailbox.ts";
import type { Request, ToPool, ToWorker } from "./_worker_protocol.ts";

export interface HostEvents extends Reader<ToPool> {
  /** It is dead. Messages that it sent before may still follow. */
  onDeath(): void;
  /** The last event. `failure` is why, unless the exit `code` is all there is. */
  onExit(code: number | string, failure: { error: unknown } | undefined): void;
}

/** Where one worker lives: a thread of this process, or of a child. */
export interface Host {
  /** See `WorkerData`. A worker in another process cannot see it. */
  readonly nextTicket: Int32Array;
  /** Whether `stop` leaves a synchronous loop running, so a call must stop itself. */
  readonly needsWatch: boolean;
  /** Whether the running call is sure to stop itself at its `stopAfter`. */
  readonly isWatched: boolean;
  /** Whether it is deserializing what may be a call that it has yet to claim. */
  readonly isReading: boolean;

  /** Sends at once. Throws, and sends nothing, if `body` cannot be cloned. */
  send<Kind extends keyof ToWorker>(
    kind: Kind,
    body: ToWorker[Kind],
    transfer?: readonly object[],
  ): void;
  /**
   * Sends, by the next `flush`, a call that the worker is to claim by itself.
   * Gives `false` if it cannot, or if `onlyIfLight` and the arguments are not.
   */
  offer(request: Request, onlyIfLight: boolean): boolean;
  flush(): void;
  /** Calls `then` once all that the worker has sent by now has been heard. */
  catchUp(then: () => void): void;
  /** Whether it keeps this process alive, as it does at first. */
  holdProcess(shouldHold: boolean): void;
  /** The milliseconds that it has been busy. Throws if the runtime cannot tell. */
  busyTime(): Promise<number>;
  /** Ends it by force. */
  stop(): void;
}
