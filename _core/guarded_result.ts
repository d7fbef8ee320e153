import type { Description } from "./description.ts";
import { Deferred } from "./promise.ts";
import {
  observe,
  type Observer,
  type PromiseWatch,
  tellAtOnce,
} from "./promise_watch.ts";
import type { Scope } from "./scope.ts";
import { afterTurn } from "./turn.ts";

/**
 * The outcome of code whose caller stops waiting for it at an interrupt.
 *
 * An item that was taken just before the interrupt needs some microtasks to come
 * out through the `await`s around its wait. Giving up at once would lose it, so
 * in that one case there is overtime until the next turn of the event loop. A
 * value counts in overtime if the code has not been told of the interrupt.
 */
export abstract class GuardedResult<T> extends Deferred<T> implements Observer {
  /** Defined once the code has given a promise. */
  watch: PromiseWatch | undefined = undefined;
  #interrupted: Scope | undefined = undefined;
  #state: "waiting" | "overtime" | "done" = "waiting";

  /** Called once, before the promise is settled. */
  protected abstract onEnd(): void;
  /** Called if the code is given up on. Gives the caller's error. */
  protected abstract onAbandon(): unknown;

  follow(promise: PromiseLike<unknown>): void {
    this.watch = observe(promise, this);
  }

  /** Its part of a description. `scope` is the one that the code runs in. */
  describeIn(scope: Scope): Description | undefined {
    return this.#state === "done" ? undefined : {
      isBounded: scope.interrupted || scope.secondsLeft() < Infinity,
      result: this,
      completion: this.watch?.completion,
    };
  }

  /** Call this when `scope`, in which the code runs, is interrupted. */
  giveUp(scope: Scope): void {
    this.#interrupted = scope;
    // One microtask later, so that a promise which was settled before the
    // interrupt comes first. One that the interrupt settles comes second.
    Promise.resolve().then(() => {
      if (this.#state === "done") return;
      this.#state = "overtime";
      if (this.#isTooLate || !scope.hasResultInFlight) this.#abandon();
      else afterTurn(() => this.#abandon());
    });
  }

  onValue(value: unknown): void {
    if (this.#isTooLate) return this.#abandon();
    if (!this.#end()) return;
    this.resolve(value as T);
    // A guard right around this one is about to give up too.
    if (this.#interrupted !== undefined) tellAtOnce(this.promise, value);
  }

  onError(error: unknown): void {
    if (this.#state === "overtime") this.#abandon();
    else if (this.#end()) {
      this.reject(error, this.#interrupted && { quiet: true });
    }
  }

  get #isTooLate(): boolean {
    return this.#state === "overtime" &&
      this.#interrupted!.interruption!.isNoticed;
  }

  #abandon(): void {
    if (this.#state === "done") return;
    this.#interrupted!.noticeInterrupt();
    this.#end();
    this.reject(this.onAbandon(), { quiet: true });
  }

  #end(): boolean {
    if (this.#state === "done") return false;
    this.#state = "done";
    if (this.#interrupted !== undefined) this.watch?.remove(this);
    this.onEnd();
    return true;
  }
}
