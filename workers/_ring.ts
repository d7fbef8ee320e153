import { Decoder, Encoder, MAX_UNITS } from "./_plain_codec.ts";

// In 16-bit units. A frame that starts near the end runs on into spare room, so
// none is ever split.
const CAPACITY = 1 << 16;
const MAX_FRAME = MAX_UNITS + 64;
// How many units were ever written and read, each on a cache line of its own.
// They wrap around at 32 bits, so only differences are compared.
const WRITTEN = 0;
const READ = 32;
const HEADER_BYTES = 256;

/** One message in a ring. */
export interface Frame {
  readonly kind: string;
  /** If not, the body has gone another way. */
  readonly hasBody: boolean;
  readonly body: unknown;
}

/** The memory of a ring, which carries frames from one thread to one other. */
export function newRing(): SharedArrayBuffer {
  return new SharedArrayBuffer(HEADER_BYTES + 2 * (CAPACITY + MAX_FRAME));
}

export class RingWriter {
  readonly #counts: Int32Array;
  readonly #encoder: Encoder;
  #written = 0;
  // As last seen: to look each time would take the reader's cache line from it.
  #read = 0;

  constructor(ring: SharedArrayBuffer) {
    this.#counts = new Int32Array(ring);
    this.#encoder = new Encoder(new Uint16Array(ring, HEADER_BYTES));
  }

  /**
   * Writes the frame of message number `index`. Gives `false` if the ring is
   * full, or `body` is not small and plain. `ownDepth` is for the encoder.
   */
  write(
    index: number,
    kind: string,
    hasBody: boolean,
    body: unknown,
    ownDepth = 0,
  ): boolean {
    if (this.#isFull()) this.#read = Atomics.load(this.#counts, READ);
    if (this.#isFull()) return false;
    const encoder = this.#encoder;
    const start = encoder.at = this.#written & CAPACITY - 1;
    encoder.encode(index);
    encoder.encode(kind);
    encoder.encode(hasBody);
    if (!encoder.encode(body, ownDepth)) return false;
    this.#written = this.#written + encoder.at - start | 0;
    Atomics.store(this.#counts, WRITTEN, this.#written);
    return true;
  }

  #isFull(): boolean {
    return (this.#written - this.#read | 0) > CAPACITY - MAX_FRAME;
  }
}

export class RingReader {
  readonly #counts: Int32Array;
  readonly #decoder: Decoder;
  #read = 0;
  #written = 0;

  constructor(ring: SharedArrayBuffer) {
    this.#counts = new Int32Array(ring);
    this.#decoder = new Decoder(new Uint16Array(ring, HEADER_BYTES));
  }

  /** Takes the next frame, if it is that of message number `index`. */
  read(index: number): Frame | undefined {
    if (this.#read === this.#written) {
      this.#written = Atomics.load(this.#counts, WRITTEN);
      if (this.#read === this.#written) return undefined;
    }
    const decoder = this.#decoder;
    const start = decoder.at = this.#read & CAPACITY - 1;
    if (decoder.decode() !== index) return undefined;
    const kind = decoder.decode() as string;
    const hasBody = decoder.decode() as boolean;
    const body = decoder.decode();
    this.#read = this.#read + decoder.at - start | 0;
    Atomics.store(this.#counts, READ, this.#read);
    return { kind, hasBody, body };
  }
}
