import { type Due, DueHeap } from "../_core/due_heap.ts";
import { List, type ListNode } from "../_core/list.ts";

/** What a `JobQueue` holds. Its priority does not change while it is queued. */
export interface Queued<T> extends ListNode<T> {
  readonly priority: number;
}

/** The jobs of one priority, as an entry of the heap: the greatest is due first. */
class Level<T extends Queued<T>> extends List<T> implements Due {
  readonly due: number;
  order = 0;
  index = -1;

  constructor(priority: number) {
    super();
    this.due = -priority;
  }
}

/**
 * The greatest priority first, and equal ones in order. Only the first job of a
 * priority to come, and the last to leave, take more than constant time.
 */
export class JobQueue<T extends Queued<T>> {
  size = 0;
  // Priority 0 is kept apart, so that it needs neither the map nor the heap.
  readonly #usual = new Level<T>(0);
  // The other priorities. None of these levels is empty.
  readonly #levels = new Map<number, Level<T>>();
  readonly #heap = new DueHeap<Level<T>>();

  get first(): T | undefined {
    const usual = this.#usual.first;
    if (this.size === this.#usual.size) return usual;
    const other = this.#heap.first!.first!;
    return other.priority > 0 ? other : usual ?? other;
  }

  push(job: T): void {
    this.#levelOf(job).push(job);
    this.size++;
  }

  /** Puts `job` before the others of its priority. */
  unshift(job: T): void {
    this.#levelOf(job).unshift(job);
    this.size++;
  }

  /** `job` must be in this queue. */
  remove(job: T): void {
    const level = this.#levelOf(job);
    level.remove(job);
    this.size--;
    if (level === this.#usual || level.size > 0) return;
    this.#levels.delete(job.priority);
    this.#heap.remove(level);
  }

  /** The jobs of each priority are together, and in order. */
  toArray(): T[] {
    return [this.#usual, ...this.#levels.values()]
      .flatMap((level) => level.toArray());
  }

  #levelOf({ priority }: T): Level<T> {
    if (priority === 0) return this.#usual;
    let level = this.#levels.get(priority);
    if (level === undefined) {
      this.#levels.set(priority, level = new Level(priority));
      this.#heap.add(level);
    }
    return level;
  }
}
