// The tree of scopes along which an interrupt travels. See docs/design.md.
import { type Alarm, setAlarm } from "./alarm.ts";
import { readClock } from "./clock.ts";
import { newContextVariable } from "./context.ts";
import { InterruptedError, TimeoutError } from "./errors.ts";
import { SignalWatch } from "./signal_watch.ts";

/** What the lower layers need to know of a thread. */
export interface Owner {
  readonly name: string;
  readonly isDaemon: boolean;
}

/** Something that an interrupt of its parent must reach: a wait or a scope. */
export interface Child {
  /** Changes to the next scope up when the parent ends normally. */
  parent: Scope | undefined;
  /** Called before any `onInterrupt`, to hand over an outcome that came first. */
  beforeInterrupt?(): void;
  /** Called once, when all the scopes that the interrupt reaches are marked. */
  onInterrupt(reason: unknown): void;
}

export class Scope implements Child {
  // For a running scope, always a running one: an ending scope hands its ties up.
  parent: Scope | undefined = undefined;
  owner: Owner;
  /** A shield has no parent and no ties, and is never interrupted or ended. */
  readonly isShield: boolean;
  /** Sticky. Unlike `isInterrupted`, this does not read the clock. */
  interrupted = false;
  reason: unknown = undefined;
  /** Whether its own time limit is what interrupted it. */
  timedOut = false;
  /** An ended scope stands for its parent. An interrupted one never ends. */
  ended = false;
  /** Looks for an interrupt from another thread. Scopes inside inherit it. */
  probe: (() => void) | undefined = undefined;

  #children: Set<Child> | undefined = undefined;
  #limit: { seconds: number; due: number; alarm: Alarm } | undefined =
    undefined;
  // No limit at or above this scope is due earlier. It may be too early, once
  // the scope that set it has ended.
  #due = Infinity;
  #signal: AbortSignal | undefined = undefined;

  constructor(owner: Owner, isShield = false) {
    this.owner = owner;
    this.isShield = isShield;
  }

  /** Starts under `parent`, interrupted if it or `signal` already is. */
  open(parent: Scope, signal?: AbortSignal): void {
    if (this.interrupted) return;
    if (parent.isInterrupted()) return this.#mark(parent.reason);
    if (signal?.aborted) return this.#mark(signal.reason);
    parent.addChild(this);
    this.#due = parent.#due;
    this.probe = parent.probe;
    if (signal !== undefined) signals.add(this.#signal = signal, this);
  }

  /** Sets its one time limit, before anything runs in it. */
  limitTo(seconds: number): void {
    if (seconds === Infinity || this.interrupted) return;
    const due = readClock() + Math.max(seconds, 0) * 1000;
    const ring = (): void => this.#expire(Math.max(readClock(), due));
    const alarm = setAlarm(seconds, !this.owner.isDaemon, ring);
    this.#limit = { seconds, due, alarm };
    this.#due = Math.min(this.#due, due);
  }

  /** Seconds until the nearest limit at or above this scope. */
  secondsLeft(): number {
    if (this.#due === Infinity) return Infinity;
    this.#expire(-Infinity);
    return Math.max(this.#due - readClock(), 0) / 1000;
  }

  isInterrupted(): boolean {
    if (this.interrupted) return true;
    if (this.probe !== undefined) this.probe();
    if (this.#due !== Infinity) {
      const time = readClock();
      if (time >= this.#due) this.#expire(time);
    }
    return this.interrupted;
  }

  check(): void {
    if (this.isInterrupted()) throw interruptedError(this.reason);
  }

  /** The scope must be running and not interrupted. */
  addChild(child: Child): void {
    child.parent = this;
    if (!this.isShield) (this.#children ??= new Set()).add(child);
  }

  removeChild(child: Child): void {
    this.#children?.delete(child);
  }

  interrupt(reason: unknown): void {
    Scope.interruptAll([this], reason);
  }

  /**
   * Marks every scope first and tells the ties second, so that what one of them
   * frees is not handed to another that is about to be interrupted.
   */
  static interruptAll(scopes: readonly Scope[], reason: unknown): void {
    const pending: Child[] = [...scopes];
    const reached: Child[] = [];
    for (const child of pending) {
      if (child instanceof Scope) {
        if (child.interrupted || child.ended) continue;
        for (const inner of child.#children ?? []) pending.push(inner);
        child.#mark(reason);
      } else child.beforeInterrupt?.();
      reached.push(child);
    }
    for (const child of reached) child.onInterrupt(reason);
  }

  onInterrupt(_reason: unknown): void {}

  /** Drops its limit and signal. What outlives it moves to its parent. */
  end(): void {
    if (this.interrupted || this.ended) return;
    this.ended = true;
    const children = this.#children;
    this.#release();
    if (children !== undefined) {
      for (const child of children) this.parent!.addChild(child);
    }
  }

  #mark(reason: unknown): void {
    this.interrupted = true;
    this.reason = reason;
    this.#release();
    this.parent = undefined;
  }

  #release(): void {
    this.parent?.removeChild(this);
    this.#limit?.alarm.cancel();
    if (this.#signal !== undefined) signals.delete(this.#signal, this);
    this.#children =
      this.#limit =
      this.#signal =
      this.probe =
        undefined;
    this.#due = Infinity;
  }

  // The outermost expired limit wins, so an inner `catch` cannot swallow it.
  #expire(time: number): void {
    let expired: Scope | undefined;
    this.#due = Infinity;
    // deno-lint-ignore no-this-alias
    for (let scope: Scope | undefined = this; scope; scope = scope.parent) {
      const due = scope.#limit?.due ?? Infinity;
      if (due <= time) expired = scope;
      else this.#due = Math.min(this.#due, due);
    }
    if (expired === undefined) return;
    expired.timedOut = true;
    expired.interrupt(timeoutError(expired.#limit!.seconds, expired.owner));
  }
}

const storage = newContextVariable<Scope>();
const signals = new SignalWatch<Scope>(Scope.interruptAll);

/** The scope of code that is in no other. */
export const rootScope: Scope = new Scope(
  { name: "main", isDaemon: false },
  true,
);

/** The nearest scope around the caller that has not ended. */
export function currentScope(): Scope {
  const scope = storage.getStore();
  if (scope === undefined) return rootScope;
  if (!scope.ended) return scope;
  let running = scope.parent!;
  while (running.ended) running = running.parent!;
  return scope.parent = running;
}

/** The thread that the caller was started in, even if it has ended. */
export function currentOwner(): Owner {
  return (storage.getStore() ?? rootScope).owner;
}

export function runIn<T>(scope: Scope, code: () => T): T {
  return storage.run(scope, code);
}

/** Runs `code` where no enclosing interrupt or limit reaches it. */
export function shielded<T>(code: () => T): T {
  return storage.run(new Scope(currentOwner(), true), code);
}

export function interruptedError(reason: unknown): InterruptedError {
  if (reason === undefined) return new InterruptedError("Interrupted");
  const why = reason instanceof Error ? reason.message : reason;
  const message = typeof why === "string"
    ? `Interrupted: ${why}`
    : "Interrupted";
  return new InterruptedError(message, { cause: reason });
}

export function timeoutError(seconds: number, owner: Owner): TimeoutError {
  const limit = seconds === 1 ? "1 second" : `${Math.max(seconds, 0)} seconds`;
  return new TimeoutError(
    `Time limit of ${limit} exceeded in thread "${owner.name}"`,
  );
}
