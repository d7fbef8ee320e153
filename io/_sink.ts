/** An output of any kind. The caller deals with interrupts, one call at a time. */
export interface Sink {
  /** What messages call it. */
  readonly name: string;
  /** Comes before `write`. Fails if the output cannot be written. */
  open?(): Promise<void>;
  /** Ends when the output has room for more. */
  write(bytes: Uint8Array<ArrayBuffer>): Promise<void>;
  /** Completes the output, and releases it. */
  finish(): Promise<void>;
  /**
   * Gives up, in place of `finish` or during any call. A file is as it was when
   * this returns; the promise is for the release. Never fails; may be repeated.
   */
  abort(reason: unknown): void | Promise<void>;
}
