/** An input of any kind. It opens at the first `read`. */
export interface ByteSource {
  /** What messages call it. */
  readonly name: string;
  /** Its length in bytes, if that is known after the first `read`. */
  readonly size?: number;
  /**
   * The next chunk, or `undefined` at the end. A user's stream may give
   * anything, and any source may overwrite a chunk at the next call. The caller deals with interrupts, and makes one call at a time.
   */
  read(): unknown;
  /** Releases it and ends a pending `read`. Never fails; may be repeated. */
  close(): void | Promise<void>;
}

export function memorySource(bytes: Uint8Array): ByteSource {
  const chunks = [bytes];
  return {
    name: "the bytes",
    size: bytes.length,
    read: () => chunks.pop(),
    close: () => void chunks.pop(),
  };
}
