const SLOTS = 512;

/**
 * Carries the messages of a mailbox that are numbers through shared memory, from
 * one thread to one other. Each has the slot of its `index` among all messages.
 */
export class NumberRing {
  readonly #values: Float64Array;
  // Zero for a free slot, and else the `tagOf` the message in it.
  readonly #tags: Int32Array;

  static newMemory(): SharedArrayBuffer {
    return new SharedArrayBuffer(12 * SLOTS);
  }

  constructor(memory: SharedArrayBuffer) {
    this.#values = new Float64Array(memory, 0, SLOTS);
    this.#tags = new Int32Array(memory, 8 * SLOTS, SLOTS);
  }

  /** Gives `false` if the slot still holds an earlier message. */
  put(index: number, value: number): boolean {
    const slot = index & (SLOTS - 1);
    if (Atomics.load(this.#tags, slot) !== 0) return false;
    this.#values[slot] = value;
    Atomics.store(this.#tags, slot, tagOf(index));
    return true;
  }

  /** Gives `undefined` if that message is not here. */
  take(index: number): number | undefined {
    const slot = index & (SLOTS - 1);
    if (Atomics.load(this.#tags, slot) !== tagOf(index)) return undefined;
    const value = this.#values[slot];
    Atomics.store(this.#tags, slot, 0);
    return value;
  }
}

function tagOf(index: number): number {
  return index << 1 | 1;
}
