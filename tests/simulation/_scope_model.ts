/**
 * What a scope should do, worked out apart from the library.
 *
 * A scope ends a few microtasks after its code does, and an interrupt in that
 * gap may or may not count. So the model gives two bounds: when a scope `must`
 * be interrupted, and when it `may` be.
 */
export class ScopeModel {
  /** When its own time limit runs out. */
  due = Infinity;
  /** A further reason for which it may be interrupted. */
  excuse = () => false;
  /** Keeps it from ending after its code has. */
  lingers = () => false;
  /** Whether it has surely not ended. */
  isRunning = () => !this.#hasFinished;
  /** Whether its async context, unlike its interrupts, is not its parent's. */
  isForeign = false;
  #hasFinished = false;
  #endedAt = Infinity;
  #must = false;
  #may = false;
  #isStale = false;

  /** A shield, like `main`, has no `parent`. */
  constructor(world, kind, parent) {
    this.world = world;
    this.name = world.name(kind);
    this.parent = parent;
  }

  get must() {
    return this.#must || this.isOverdue || (this.parent?.must ?? false);
  }

  get may() {
    return this.#may || Math.min(this.world.now, this.#endedAt) >= this.due ||
      this.excuse() || (this.parent?.may ?? false);
  }

  get isOverdue() {
    return this.isRunning() && this.world.now >= this.due;
  }

  /** Whether all that was resolved before its interrupt has been heard of. */
  get isStale() {
    return this.#isStale || (this.parent?.isStale ?? false);
  }

  /** Call this just before the library is told to interrupt it. */
  interrupt() {
    this.#may ||= this.#endedAt === Infinity;
    if (!this.isRunning()) return;
    this.#must = true;
    Promise.resolve().then(() => this.#isStale = true);
  }

  /** Compares what the library says with the bounds. An interrupt is sticky. */
  observe(isInterrupted, what) {
    if (isInterrupted) {
      this.world.check(this.may, `${what}: ${this.name} has no interrupt`);
      this.#must = true;
    } else {
      this.world.check(!this.must, `${what}: missed ${this.name}'s interrupt`);
    }
  }

  /** Its code has ended. The scope itself has by the next rest. */
  finish() {
    this.#hasFinished = true;
    this.world.atRestUntil(() => {
      if (!this.lingers()) this.#endedAt = this.world.now;
      return this.#endedAt !== Infinity;
    });
  }

  /** Leaves its parent for one further out. What had come from there may stay. */
  moveTo(parent) {
    this.#may ||= this.parent.may;
    this.parent = parent;
  }

  /** Lets one of the world's signals interrupt it, and gives that signal. */
  followSignal() {
    const { signal, followers } = this.world.pick(this.world.signals);
    if (signal.aborted) this.interrupt();
    followers.push(this);
    return signal;
  }
}
