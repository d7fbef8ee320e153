import { type Tally, tallyOf } from "./census.ts";
import type { Resource } from "./description.ts";
import { List, type ListNode } from "./list.ts";
import { ready } from "./promise.ts";
import { currentScope, type Scope } from "./scope.ts";
import { turnIsDue } from "./turn.ts";
import { Wait } from "./wait.ts";

const DONE: Promise<unknown> = /* @__PURE__ */ Promise.resolve();

/** How a synchronizer differs from the plainest one. */
export interface WaitRules<Request, Result> {
  /** What a dump says that its waiters wait for. */
  readonly resource: Resource;
  /** The result of a wait that timed out, or `undefined` if left out. */
  readonly timeoutResult?: Result;
  /** A waiter has left the queue after a timeout or an interrupt. */
  readonly onGiveUp?: () => void;
  /** Takes back what a waiter was granted, if it is interrupted before it is told. */
  readonly takeBack?: (request: Request) => void;
}

/**
 * The fair queue under every synchronizer. It owns order, timeout, interruption
 * and cleanup; its user checks the scope, and says when a waiter may go.
 */
export class WaitQueue<Request, Result> {
  readonly #waiters = new List<Waiter<Request, Result>>();
  readonly rules: WaitRules<Request, Result>;

  constructor(rules: WaitRules<Request, Result>) {
    this.rules = rules;
  }

  get size(): number {
    return this.#waiters.size;
  }

  /** The longest-waiting waiter, skipping those whose interrupt is on its way. */
  get first(): Waiter<Request, Result> | undefined {
    for (let waiter; (waiter = this.#waiters.first);) {
      if (!waiter.parent!.interrupted) return waiter;
      this.remove(waiter);
    }
    return undefined;
  }

  /** Joins the end of the queue, for `seconds` at most. */
  wait(request: Request, seconds: number = Infinity): Promise<Result> {
    if (seconds <= 0) return ready(this.rules.timeoutResult as Result);
    const waiter = this.add(request);
    if (seconds !== Infinity) waiter.limitTo(seconds, () => waiter.timeOut());
    return waiter.promise;
  }

  add(request: Request): Waiter<Request, Result> {
    const waiter = new Waiter(this, request);
    (waiter.tally = tallyOf(this.rules.resource, waiter.owner)).count++;
    this.#waiters.push(waiter);
    return waiter;
  }

  /**
   * The result for a caller that has taken or given something without waiting.
   * Unlike that of `ready`, it cannot be overtaken by an interrupt.
   */
  grant(
    request: Request,
    result: Result,
    scope: Scope = currentScope(),
  ): Promise<Result> {
    if (!turnIsDue()) {
      scope.noteHandOver();
      return result === undefined
        ? DONE as Promise<Result>
        : Promise.resolve(result);
    }
    const waiter = new Waiter(this, request);
    waiter.succeed(result);
    return waiter.promise;
  }

  /** Takes the first waiter out, for the caller to settle. */
  shift(): Waiter<Request, Result> | undefined {
    const waiter = this.first;
    if (waiter !== undefined) this.remove(waiter);
    return waiter;
  }

  wakeAll(result: Result): void {
    for (let waiter; (waiter = this.shift());) waiter.succeed(result);
  }

  /** These failures are cancellations, so none is an unhandled rejection. */
  failAll(error: () => Error): void {
    for (let waiter; (waiter = this.shift());) {
      waiter.fail(error(), { quiet: true });
    }
  }

  remove(waiter: Waiter<Request, Result>): boolean {
    if (waiter.tally === undefined) return false;
    waiter.tally.count--;
    waiter.tally = undefined;
    this.#waiters.remove(waiter);
    return true;
  }
}

export class Waiter<Request, Result> extends Wait<Result>
  implements ListNode<Waiter<Request, Result>> {
  previous: Waiter<Request, Result> | undefined = undefined;
  next: Waiter<Request, Result> | undefined = undefined;
  /** Where it is counted, while it is queued. */
  tally: Tally | undefined = undefined;
  readonly request: Request;
  readonly #queue: WaitQueue<Request, Result>;

  constructor(queue: WaitQueue<Request, Result>, request: Request) {
    super();
    this.#queue = queue;
    this.request = request;
  }

  protected override get resource(): Resource {
    return this.#queue.rules.resource;
  }

  timeOut(): void {
    super.deliver(this.#queue.rules.timeoutResult as Result);
    this.giveUp();
  }

  override deliver(result: Result): void {
    this.parent!.noteHandOver();
    super.deliver(result);
  }

  /** Leaves the queue, having got nothing. */
  giveUp(): void {
    if (this.#queue.remove(this)) this.#queue.rules.onGiveUp?.();
  }

  override onInterrupt(reason: unknown): void {
    super.onInterrupt(reason);
    this.giveUp();
  }

  protected override undo(): (() => void) | undefined {
    const { takeBack } = this.#queue.rules;
    return takeBack && (() => takeBack(this.request));
  }
}
