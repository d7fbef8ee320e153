// The tree of scopes along which an interrupt travels. See docs/design.md.
import { type Alarm, setAlarm } from "./alarm.ts";
import { Children } from "./children.ts";
import { readClock } from "./clock.ts";
import { checkRuntime, newContextVariable } from "./context.ts";
import { registerCopy } from "./copies.ts";
import type { Describable, Description, Owner } from "./description.ts";
import { clearImportLeakSoon } from "./import_leak.ts";
import { type Interruption, noteOwnCode, warnIfStale } from "./interruption.ts";
import { SignalWatch } from "./signal_watch.ts";
import {
  type Finder,
  interruptedError,
  timeoutError,
  traceTimeout,
} from "./scope_errors.ts";
import { track, type Trackable, trackWeakly, untrack } from "./tracking.ts";
import { currentBurst } from "./turn.ts";

/** What an interrupt of its parent must reach: a scope, a wait or a signal. */
export interface Child extends Trackable {
  previousSibling?: Child | undefined;
  nextSibling?: Child | undefined;
  /** Changes to the next scope up when the parent ends normally. */
  parent: Scope | undefined;
  /** Called before any `onInterrupt`, to hand over an outcome that came first. */
  beforeInterrupt?(): void;
  /** Called once, when all the scopes that the interrupt reaches are marked. */
  onInterrupt(reason: unknown): void;
}

export class Scope implements Child {
  // The parent of a running scope is running, since a scope that ends hands its
  // children to its own parent.
  parent: Scope | undefined = undefined;
  previousSibling: Child | undefined = undefined;
  nextSibling: Child | undefined = undefined;
  owner: Owner;
  /** What its user has called it, for reports. */
  label: string | undefined = undefined;
  /** Set for good when it is interrupted. */
  interruption: Interruption | undefined = undefined;
  /** An ended scope stands for its parent. An interrupted one never ends. */
  ended = false;
  /** Looks for an interrupt from another thread. Scopes inside inherit it. */
  probe: (() => void) | undefined = undefined;
  /** What `currentSignal` gives in it, made when first asked for. */
  abortSignal: AbortSignal | undefined = undefined;

  #children: Children<Child> | undefined = undefined;
  #limit: { seconds: number; due: number; alarm: Alarm } | undefined =
    undefined;
  // No limit at or above this scope is due earlier. It may be too early, once
  // the scope that set it has ended. Not `Infinity` for none, which would cost
  // each scope a boxed number.
  #due: number | undefined = undefined;
  #signal: AbortSignal | undefined = undefined;
  // The last burst in which a wait in it took or gave something.
  #handOverBurst = -1;

  constructor(owner: Owner) {
    this.owner = owner;
  }

  /** A shield has no parent and no children, and is never interrupted or ended. */
  get isShield(): boolean {
    return false;
  }

  /** Whether it is a thread or a task, and so can be the holder of a lock. */
  get isTask(): boolean {
    return false;
  }

  protected get followsSignal(): boolean {
    return this.#signal !== undefined;
  }

  /** Unlike `isInterrupted`, this does not read the clock. */
  get interrupted(): boolean {
    return this.interruption !== undefined;
  }

  get reason(): unknown {
    return this.interruption?.reason;
  }

  /** Whether a wait inside it has only just taken or given something. */
  get hasResultInFlight(): boolean {
    return this.#handOverBurst === currentBurst();
  }

  /** The scope that takes over what a child leaves behind when that child ends. */
  protected get heir(): Scope {
    return this;
  }

  /** Starts under `parent`, interrupted if it or `signal` already is. */
  open(parent: Scope, signal?: AbortSignal): void {
    checkRuntime();
    if (this.interrupted) return;
    if (parent.refusesWork()) return void this.#mark(parent.reason);
    if (signal?.aborted) return void this.#mark(signal.reason);
    parent.addChild(this);
    this.#due = parent.#due;
    this.probe = parent.probe;
    if (signal !== undefined) signals.add(this.#signal = signal, this);
  }

  /** Sets its one time limit, before anything runs in it. */
  limitTo(seconds: number): void {
    if (seconds === Infinity || this.interrupted) return;
    const due = readClock() + Math.max(seconds, 0) * 1000;
    const ring = (): void => this.#expire(Math.max(readClock(), due), "alarm");
    const alarm = setAlarm(seconds, ring, this.owner);
    this.#limit = { seconds, due, alarm };
    this.#due = Math.min(this.#due ?? due, due);
  }

  /** Seconds until the nearest limit at or above this scope. */
  secondsLeft(): number {
    if (this.#due !== undefined) this.#expire(-Infinity);
    if (this.#due === undefined) return Infinity;
    return Math.max(this.#due - readClock(), 0) / 1000;
  }

  /** The check. Its caller is taken to act on the answer. */
  isInterrupted(): boolean {
    if (this.probe !== undefined) this.probe();
    if (this.#due !== undefined) {
      const time = readClock();
      if (time >= this.#due) this.#expire(time);
    }
    if (this.interruption === undefined) return false;
    this.noticeInterrupt();
    return true;
  }

  /** The check before a wait or new work. */
  refusesWork(): boolean {
    if (!this.isInterrupted()) return false;
    warnIfStale(this.interruption!);
    return true;
  }

  check(): void {
    if (this.refusesWork()) throw interruptedError(this.reason);
  }

  /** Called by whatever tells code of this scope's interrupt. */
  noticeInterrupt(): void {
    if (this.interruption !== undefined) this.interruption.isNoticed = true;
  }

  /** Called when a wait in it has taken or given something. */
  noteHandOver(): void {
    this.#handOverBurst = currentBurst();
  }

  /** The scope must be running and not interrupted. */
  addChild(child: Child): void {
    // All shields act alike, and any but the root would keep its thread alive.
    child.parent = this.isShield ? rootScope : this;
    if (this.isShield) track(child);
    else (this.#children ??= new Children()).add(child);
  }

  removeChild(child: Child): void {
    if (this === rootScope) untrack(child);
    else this.#children?.remove(child);
  }

  describe(): Description | undefined {
    if (this.ended || this.interruption?.own) return undefined;
    return {
      name: this.label,
      owner: this.owner,
      parent: this.parent,
      members: () => this.#children?.toArray() ?? [],
      isInterrupted: this.interrupted,
      secondsLeft: this.#limit?.alarm.secondsLeft(),
    };
  }

  interrupt(reason: unknown): void {
    Scope.interruptAll([this], reason);
  }

  /**
   * Marks every scope first and tells the children second. Otherwise a permit
   * that one waiter frees could go to another that is about to be interrupted.
   */
  static interruptAll(
    scopes: readonly Scope[],
    reason: unknown,
    expired?: Scope,
  ): void {
    const pending: Child[] = [...scopes];
    const reached: Child[] = [];
    for (const child of pending) {
      if (child instanceof Scope) {
        if (child.interrupted || child.ended) continue;
        for (let inner; (inner = child.#children?.shift());) {
          pending.push(inner);
        }
        child.#mark(reason).timedOut = child === expired;
      } else child.beforeInterrupt?.();
      reached.push(child);
    }
    for (const child of reached.toReversed()) {
      if (child instanceof Scope) child.#passOnHandOver();
    }
    for (const child of reached) child.onInterrupt(reason);
    clearImportLeakSoon();
  }

  onInterrupt(_reason: unknown): void {}

  /** Its code has ended. It drops its limit and signal, and its children move up. */
  end(): void {
    if (this.interruption !== undefined) {
      noteOwnCode(this.interruption);
      // Its outcome goes to the parent's code, and tells it of the interrupt.
      if (this.interruption.isNoticed) this.parent?.noticeInterrupt();
      this.parent = undefined;
      return;
    }
    if (this.ended) return;
    this.ended = true;
    this.abortSignal = undefined;
    const children = this.#children;
    this.#release();
    this.#passOnHandOver();
    const heir = this.parent &&= this.parent.heir;
    for (let child; (child = children?.shift());) heir!.addChild(child);
  }

  #passOnHandOver(): void {
    const { parent } = this;
    if (parent !== undefined && this.#handOverBurst > parent.#handOverBurst) {
      parent.#handOverBurst = this.#handOverBurst;
    }
  }

  #mark(reason: unknown): Interruption {
    this.#release();
    // Its code may go on, and no parent lists it any more.
    trackWeakly(this);
    return this.interruption = { reason, timedOut: false, isNoticed: false };
  }

  #release(): void {
    this.parent?.removeChild(this);
    this.#limit?.alarm.cancel();
    if (this.#signal !== undefined) signals.delete(this.#signal, this);
    this.#children =
      this.#limit =
      this.#signal =
      this.probe =
      this.#due =
        undefined;
  }

  // The outermost expired limit wins, so an inner `catch` cannot swallow it.
  #expire(time: number, foundBy: Finder = "check"): void {
    let expired: Scope | undefined;
    this.#due = undefined;
    // deno-lint-ignore no-this-alias
    for (let scope: Scope | undefined = this; scope; scope = scope.parent) {
      const due = scope.#limit?.due;
      if (due === undefined) continue;
      if (due <= time) expired = scope;
      else this.#due = Math.min(this.#due ?? due, due);
    }
    if (expired === undefined) return;
    const error = timeoutError(expired.#limit!.seconds, expired.owner);
    traceTimeout(error, expired, foundBy);
    Scope.interruptAll([expired], error, expired);
  }
}

class Shield extends Scope {
  override get isShield(): boolean {
    return true;
  }
}

const storage = /* @__PURE__ */ newContextVariable<Scope>();
const signals = /* @__PURE__ */ new SignalWatch<Scope>(Scope.interruptAll);
const warnOfOtherCopy = /* @__PURE__ */ registerCopy(() =>
  !nearestScope().isShield
);

/** The scope of code that is in no other. */
export const rootScope: Scope = /* @__PURE__ */ new Shield({
  name: "main",
  isDaemon: false,
});

/** The nearest scope around the caller that has not ended. */
export function currentScope(): Scope {
  warnOfOtherCopy();
  return nearestScope();
}

function nearestScope(): Scope {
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

/** The thread or task that the caller runs in, unless that is `main`. */
export function currentTask(): Describable | undefined {
  let scope: Scope | undefined = nearestScope();
  while (scope !== undefined && !scope.isTask) scope = scope.parent;
  return scope ?? currentOwner().target;
}

export function runIn<T>(scope: Scope, code: () => T): T {
  clearImportLeakSoon();
  return storage.run(scope, code);
}

/** Runs `code` where no enclosing interrupt or limit reaches it. */
export function shielded<T>(code: () => T): T {
  return storage.run(new Shield(currentOwner()), code);
}
