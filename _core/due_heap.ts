/** An entry of a `DueHeap`, which owns `order` and `index`. */
export interface Due {
  readonly due: number;
  order: number;
  /** Its place in the heap, or -1. */
  index: number;
}

/**
 * A binary heap, earliest first and then first come. Entries know their place,
 * so any of them can leave in O(log n), which std's `BinaryHeap` cannot offer.
 */
export class DueHeap<T extends Due> {
  readonly #entries: T[] = [];
  #added = 0;

  get first(): T | undefined {
    return this.#entries[0];
  }

  add(entry: T): void {
    entry.order = this.#added++;
    this.#place(entry, this.#entries.length);
  }

  remove(entry: T): void {
    const last = this.#entries.pop()!;
    if (last !== entry) this.#place(last, entry.index);
    entry.index = -1;
  }

  // Moves the hole at `index` up or down until `entry` fits there.
  #place(entry: T, index: number): void {
    const entries = this.#entries;
    while (index > 0 && precedes(entry, entries[(index - 1) >> 1]!)) {
      index = this.#move((index - 1) >> 1, index);
    }
    for (let child; (child = 2 * index + 1) < entries.length;) {
      const right = entries[child + 1];
      if (right !== undefined && precedes(right, entries[child]!)) child++;
      if (!precedes(entries[child]!, entry)) break;
      index = this.#move(child, index);
    }
    entries[entry.index = index] = entry;
  }

  #move(from: number, to: number): number {
    const entry = this.#entries[from]!;
    this.#entries[entry.index = to] = entry;
    return from;
  }
}

function precedes(a: Due, b: Due): boolean {
  return a.due < b.due || (a.due === b.due && a.order < b.order);
}
