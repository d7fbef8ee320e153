import { type Alarm, setAlarm } from "./alarm.ts";
import { checkRuntime } from "./context.ts";
import type { Description, Owner, Resource } from "./description.ts";
import { Deferred, rejectInTurn, type RejectOptions } from "./promise.ts";
import { type Child, currentOwner, currentScope, type Scope } from "./scope.ts";
import { interruptedError } from "./scope_errors.ts";
import { afterTurn, turnIsDue } from "./turn.ts";

/**
 * One wait in the current scope, which the caller has just checked. The first
 * outcome counts, and takes it out of its scope and cancels its alarm.
 */
export class Wait<T> implements Child {
  parent: Scope | undefined = undefined;
  previousSibling: Child | undefined = undefined;
  nextSibling: Child | undefined = undefined;
  readonly owner: Owner = currentOwner();
  readonly #result = new Deferred<T>();
  #alarm: Alarm | undefined = undefined;
  // "held": it has succeeded, and is told so once the event loop has turned.
  #state: "waiting" | "held" | "done" = "waiting";
  #held: (() => T) | undefined = undefined;

  constructor() {
    checkRuntime();
    currentScope().addChild(this);
  }

  get promise(): Promise<T> {
    return this.#result.promise;
  }

  get isWaiting(): boolean {
    return this.#state === "waiting";
  }

  /** What it is for. A wait without one is the library's own, and not shown. */
  protected get resource(): Resource | undefined {
    return undefined;
  }

  describe(): Description | undefined {
    if (!this.isWaiting) return undefined;
    const secondsLeft = this.#alarm?.secondsLeft() ?? Infinity;
    const on = this.resource;
    return {
      kind: on && "wait",
      owner: this.owner,
      parent: this.parent,
      on,
      secondsLeft,
      isBounded: Math.min(secondsLeft, this.parent!.secondsLeft()) < Infinity,
      result: this.#result,
    };
  }

  /** Calls `onTimeout` if it still waits after `seconds`. */
  limitTo(seconds: number, onTimeout: () => void): void {
    if (seconds !== Infinity) this.setAlarm(seconds, onTimeout);
  }

  /** Like `limitTo`, but `Infinity` too keeps the process alive. */
  setAlarm(seconds: number, ring: () => void): void {
    this.#alarm = setAlarm(seconds, ring, this.owner);
  }

  succeed(value: T): void {
    if (this.#state !== "waiting") return;
    if (turnIsDue()) this.hold(() => value);
    else this.deliver(value);
  }

  /** Succeeds now, and gets its result from `value` when it is told. */
  hold(value: () => T): void {
    this.#alarm?.cancel();
    this.#state = "held";
    this.#held = value;
    afterTurn(() => this.#tell());
  }

  /** Succeeds without ever waiting for a turn. */
  deliver(value: T): void {
    if (this.#finish()) this.#result.resolve(value);
  }

  fail(error: unknown, options?: RejectOptions): void {
    if (this.isWaiting && this.#finish()) {
      rejectInTurn(this.#result, error, options);
    }
  }

  /** How to undo a success that took something, such as an item or a permit. */
  protected undo(): (() => void) | undefined {
    return undefined;
  }

  beforeInterrupt(): void {
    if (this.#state === "held" && !this.undo()) this.#tell();
  }

  onInterrupt(reason: unknown): void {
    const held = this.#state === "held";
    if (!this.#finish()) return;
    this.parent!.noticeInterrupt();
    this.endAtInterrupt(this.#result, reason);
    if (held) this.undo()?.();
  }

  protected endAtInterrupt(result: Deferred<T>, reason: unknown): void {
    result.reject(interruptedError(reason));
  }

  /** Called at the first outcome, to let go of whatever refers to this wait. */
  protected release(): void {}

  #tell(): void {
    if (this.#state === "held") this.deliver(this.#held!());
  }

  #finish(): boolean {
    if (this.#state === "done") return false;
    this.#state = "done";
    this.#alarm?.cancel();
    this.parent!.removeChild(this);
    this.release();
    return true;
  }
}
