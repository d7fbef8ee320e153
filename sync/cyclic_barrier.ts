import {
  checkFunction,
  checkInteger,
  checkSeconds,
  isPromiseLike,
} from "../_core/check.ts";
import { titleOf } from "../_core/description.ts";
import { BrokenBarrierError } from "../_core/errors.ts";
import { INSPECT, type Inspection, inspectState } from "../_core/inspect.ts";
import { rejection } from "../_core/promise.ts";
import { reportFailure } from "../_core/report.ts";
import { currentOwner, currentScope } from "../_core/scope.ts";
import { interruptedError, timeoutError } from "../_core/scope_errors.ts";
import { type Waiter, WaitQueue } from "../_core/wait_queue.ts";
import { lenientNameIn, type NameOptions } from "./options.ts";

/** The parties of one cycle. A request is an arrival index. */
type Round = WaitQueue<number, number>;

/**
 * A meeting point for a fixed number of parties, which can be used again and
 * again. If one party gives up, it breaks for all.
 *
 * @example
 * ```ts
 * import { CyclicBarrier } from "@tinyts/utils";
 * import { assertEquals } from "@std/assert";
 *
 * const barrier = new CyclicBarrier(2);
 * assertEquals(await Promise.all([barrier.await(), barrier.await()]), [1, 0]);
 * ```
 */
export class CyclicBarrier {
  readonly #parties: number;
  readonly #action: (() => unknown) | undefined;
  // The round that is filling up; none while the barrier is broken.
  #round: Round | undefined;
  readonly #name: string | undefined;

  /**
   * Makes a barrier for that many `parties`. The last to arrive runs `action`,
   * which may be async, before any goes on. If it fails, that party gets the
   * error and the barrier breaks.
   */
  constructor(parties: number, action?: () => unknown, options?: NameOptions);
  /** Makes a barrier for that many `parties`, with no action. */
  constructor(parties: number, options: NameOptions);
  constructor(
    parties: number,
    action?: (() => unknown) | NameOptions,
    options?: NameOptions,
  ) {
    checkInteger("create barrier", "parties", parties, 1);
    // Only with its key, so that `action()` in place of `action` is still refused.
    if (typeof action === "object" && action !== null && "name" in action) {
      [action, options] = [undefined, action];
    }
    if (action !== undefined) checkFunction("create barrier", "action", action);
    this.#name = lenientNameIn("create barrier", options);
    this.#parties = parties;
    this.#action = action as (() => unknown) | undefined;
    this.#round = this.#newRound();
  }

  /** Whether a party gave up, or the action failed, since the last `reset`. */
  get isBroken(): boolean {
    return this.#round === undefined;
  }

  /**
   * Waits for all parties, and gives the arrival index: `parties - 1` for the
   * first and 0 for the last. A timeout (`TimeoutError`) or an interrupt breaks
   * the barrier, and the others get `BrokenBarrierError`.
   */
  await(seconds: number = Infinity): Promise<number> {
    try {
      checkSeconds("await barrier", "seconds", seconds);
      const scope = currentScope();
      if (scope.isInterrupted()) {
        this.#break("a party gave up");
        throw interruptedError(scope.reason);
      }
      return this.#arrive(seconds);
    } catch (error) {
      return rejection(error);
    }
  }

  /** Makes it as new. Parties that are waiting get `BrokenBarrierError`. */
  reset(): void {
    this.#break("it was reset");
    this.#round = this.#newRound();
  }

  /** @internal */
  [INSPECT](...how: Inspection): string {
    return inspectState(this, {
      name: this.#name,
      parties: this.#parties,
      waiting: this.#round?.size ?? 0,
      isBroken: this.isBroken,
    }, how);
  }

  #arrive(seconds: number): Promise<number> {
    const round = this.#round;
    if (round === undefined) {
      return rejection(broken("it needs reset()"), { quiet: true });
    }
    const party = round.add(this.#parties - 1 - round.size);
    const owner = currentOwner();
    const timeOut = (): void => {
      // Once all have arrived, only the action is left, and limits are over.
      if (round !== this.#round) return;
      party.fail(timeoutError(seconds, owner), { quiet: true });
      party.giveUp();
    };
    if (party.request === 0) this.#trip(round, party);
    else if (seconds <= 0) timeOut();
    else party.limitTo(seconds, timeOut);
    return party.promise;
  }

  #trip(round: Round, last: Waiter<number, number>): void {
    this.#round = this.#newRound();
    const open = (): void => {
      for (let party; (party = round.shift());) party.succeed(party.request);
    };
    const fail = (error: unknown): void => {
      if (round.remove(last)) last.fail(error);
      else reportFailure(currentOwner(), error);
      round.failAll(() => broken("its action failed", { cause: error }));
      this.#break("its action failed");
    };
    try {
      const result = this.#action?.();
      if (isPromiseLike(result)) result.then(open, fail);
      else open();
    } catch (error) {
      fail(error);
    }
  }

  #newRound(): Round {
    const round: Round = new WaitQueue({
      resource: {
        title: titleOf("CyclicBarrier", this.#name),
        waiters: "stuck",
      },
      onGiveUp: () => {
        if (round === this.#round) this.#break("a party gave up");
      },
    });
    return round;
  }

  #break(why: string): void {
    const round = this.#round;
    this.#round = undefined;
    round?.failAll(() => broken(why));
  }
}

function broken(why: string, options?: ErrorOptions): BrokenBarrierError {
  return new BrokenBarrierError(`The barrier is broken: ${why}`, options);
}
