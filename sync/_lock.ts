import {
  type Describable,
  type Resource,
  titleOf,
} from "../_core/description.ts";
import { currentOwner, currentScope, currentTask } from "../_core/scope.ts";
import { WaitQueue } from "../_core/wait_queue.ts";

/** A lock that its taker must give back, with `unlock()` or `using`. */
export interface HeldLock extends Disposable {
  /** Gives the lock to the next waiter. A second call does nothing. */
  unlock(): void;
}

/** The thread or task that has called `lock()`. A lock does not keep it alive. */
interface Taker {
  readonly task: WeakRef<Describable> | undefined;
  /** A shield hides the tasks of a group, so `task` is the thread around them. */
  readonly isShielded: boolean;
  readonly thread: string;
  readonly handle: HeldLock;
}

/** The lock of a `Mutex`, or of one key of a `KeyedMutex`. */
export class Lock implements Resource {
  // Stays true while the lock passes to a waiter, so nobody can slip in.
  isLocked = false;
  // Undefined while `withLock` holds it.
  #taker: Taker | undefined = undefined;
  readonly #queue = new WaitQueue<Taker | undefined, HeldLock | undefined>({
    resource: this,
    takeBack: () => this.release(),
  });
  readonly family: string | undefined;
  readonly #title: () => string;
  readonly #onIdle: (() => void) | undefined;

  constructor(title: () => string, family?: string, onIdle?: () => void) {
    this.#title = title;
    this.family = family;
    this.#onIdle = onIdle;
  }

  get title(): string {
    return this.#title();
  }

  get waiters(): "stuck" {
    return "stuck";
  }

  get waiting(): number {
    return this.#queue.size;
  }

  get isLentToTask(): boolean {
    return this.#taker !== undefined;
  }

  holders(holds: Describable[]): (Describable | string)[] {
    if (this.#taker === undefined) return holds;
    const thread = titleOf("thread", this.#taker.thread);
    if (this.#taker.task === undefined) return [thread];
    const task = this.#taker.task.deref();
    const facts = task?.describe?.();
    if (facts === undefined) return [`work of ${thread} that has ended`];
    const isInDoubt = this.#taker.isShielded &&
      facts.members?.().some((member) => member.describe?.()?.awaitsMembers);
    return [isInDoubt ? thread : task!];
  }

  /** Waits for the lock. The caller has checked the scope. */
  acquire(taker?: Taker): Promise<HeldLock | undefined> {
    return this.#take(taker)
      ? this.#queue.grant(taker, taker?.handle)
      : this.#queue.wait(taker);
  }

  /** The same, for a caller that is given the means to release it. */
  lock(): Promise<HeldLock> {
    return this.acquire(this.#newTaker()) as Promise<HeldLock>;
  }

  tryLock(): HeldLock | undefined {
    if (this.isLocked) return undefined;
    this.#take(this.#newTaker());
    return this.#taker!.handle;
  }

  release(): void {
    const next = this.#queue.shift();
    this.#taker = next?.request;
    if (next !== undefined) return next.succeed(next.request?.handle);
    this.isLocked = false;
    this.#onIdle?.();
  }

  #take(taker: Taker | undefined): boolean {
    if (this.isLocked) return false;
    this.#taker = taker;
    return this.isLocked = true;
  }

  #newTaker(): Taker {
    let isHeld = true;
    const unlock = (): void => {
      if (!isHeld) return;
      isHeld = false;
      this.release();
    };
    const task = currentTask();
    return {
      task: task && new WeakRef(task),
      isShielded: currentScope().isShield,
      thread: currentOwner().name,
      handle: { unlock, [Symbol.dispose]: unlock },
    };
  }
}
