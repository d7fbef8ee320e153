import { type Alarm, setAlarm } from "../_core/alarm.ts";
import { badArgument, checkInteger, checkSeconds } from "../_core/check.ts";
import { now, ROUNDING } from "../_core/clock.ts";
import { titleOf } from "../_core/description.ts";
import { INSPECT, type Inspection, inspectState } from "../_core/inspect.ts";
import { List, type ListNode } from "../_core/list.ts";
import { ignore, ready, rejection } from "../_core/promise.ts";
import { currentScope } from "../_core/scope.ts";
import { turnIsDue } from "../_core/turn.ts";
import { WaitQueue } from "../_core/wait_queue.ts";
import { holding } from "./_holding.ts";
import { nameIn, type NameOptions } from "./options.ts";

/** Permits that were handed out together, and when they leave the window. */
interface Use extends ListNode<Use> {
  readonly permits: number;
  readonly expiry: number;
}

/**
 * Hands out at most `permits` in any window of `seconds`, first come, first
 * served. A permit is never given back: it is free again `seconds` later.
 *
 * @example
 * ```ts
 * import { RateLimiter } from "@tinyts/utils";
 * import { assertEquals, assertFalse } from "@std/assert";
 *
 * const twiceAMinute = new RateLimiter(2, 60);
 * await twiceAMinute.acquire();
 * assertEquals(await twiceAMinute.withPermit(() => "sent"), "sent");
 * assertFalse(twiceAMinute.tryAcquire());
 * ```
 */
export class RateLimiter {
  readonly #limit: number;
  readonly #windowMs: number;
  // Oldest first.
  readonly #uses = new List<Use>();
  // The limit, less the uses and the permits of waiters who are yet to be told.
  #free: number;
  readonly #waiters: WaitQueue<number, boolean>;
  readonly #name: string | undefined;
  // Set only while somebody waits, and due no later than the oldest use.
  #alarm: Alarm | undefined = undefined;

  /** Makes a limiter whose `permits` are all free. */
  constructor(permits: number, seconds = 1, options: NameOptions = {}) {
    const action = "create rate limiter";
    checkInteger(action, "permits", permits, 1);
    checkSeconds(action, "seconds", seconds);
    if (seconds <= 0 || seconds === Infinity) {
      throw badArgument(action, "seconds", "be positive and finite", seconds);
    }
    this.#limit = this.#free = permits;
    this.#windowMs = seconds * 1000;
    this.#name = nameIn(action, options);
    this.#waiters = new WaitQueue({
      resource: { title: titleOf("RateLimiter", this.#name) },
      timeoutResult: false,
      onGiveUp: () => this.#serve(),
      takeBack: (taken) => {
        this.#free += taken;
        this.#serve();
      },
    });
  }

  /**
   * Waits for `permits` and uses them all at once. Gives `false` after
   * `seconds`, and `InterruptedError` at an interrupt; then it has used none.
   */
  acquire(permits = 1, seconds: number = Infinity): Promise<boolean> {
    try {
      this.#checkPermits(permits);
      checkSeconds("acquire", "seconds", seconds);
      currentScope().check();
      const mustWait = !this.#hasFree(permits);
      if (mustWait && seconds <= 0) return ready(false);
      const waiter = this.#waiters.add(permits);
      // This wait ends by itself, so like a sleep it keeps the process alive.
      if (mustWait) waiter.setAlarm(seconds, () => waiter.timeOut());
      this.#serve();
      return waiter.promise;
    } catch (error) {
      return rejection(error);
    }
  }

  /** Uses `permits` if they are free and nobody is waiting. */
  tryAcquire(permits = 1): boolean {
    this.#checkPermits(permits);
    if (!this.#hasFree(permits)) return false;
    this.#free -= permits;
    return this.#startUse(permits);
  }

  /** Waits for one permit, and runs `code`. It limits starts, not overlap. */
  withPermit<T>(code: () => T | PromiseLike<T>): Promise<T> {
    const permit = { acquire: () => this.acquire(), release: ignore };
    return holding("acquire", permit, code);
  }

  /** @internal */
  [INSPECT](...how: Inspection): string {
    return inspectState(this, {
      name: this.#name,
      permits: this.#limit,
      seconds: this.#windowMs / 1000,
      availablePermits: this.#uses.toArray().reduce(
        (free, use) => free + (use.expiry <= now() ? use.permits : 0),
        this.#free,
      ),
      waiting: this.#waiters.size,
    }, how);
  }

  #checkPermits(permits: number): void {
    checkInteger("acquire", "permits", permits, 0);
    if (permits > this.#limit) {
      const rule = `be at most the limit of ${this.#limit}`;
      throw badArgument("acquire", "permits", rule, permits);
    }
  }

  #hasFree(permits: number): boolean {
    this.#serve();
    return permits <= this.#free && this.#waiters.size === 0;
  }

  #serve(): void {
    const time = now() + ROUNDING;
    while ((this.#uses.first?.expiry ?? Infinity) <= time) {
      this.#free += this.#uses.shift()!.permits;
    }
    for (let first; (first = this.#waiters.first);) {
      const permits = first.request;
      if (permits > this.#free) break;
      this.#free -= permits;
      this.#waiters.remove(first);
      // A use counts from when its waiter is told. Counted from now, one that
      // is told late would come too close to the next.
      if (turnIsDue()) first.hold(() => this.#startUse(permits));
      else first.deliver(this.#startUse(permits));
    }
    this.#updateAlarm();
  }

  #startUse(permits: number): true {
    if (permits === 0) return true;
    const expiry = now() + this.#windowMs;
    this.#uses.push({ permits, expiry, previous: undefined, next: undefined });
    this.#updateAlarm();
    return true;
  }

  #updateAlarm(): void {
    const oldest = this.#uses.first;
    if (oldest === undefined || this.#waiters.size === 0) {
      this.#alarm?.cancel();
      this.#alarm = undefined;
      return;
    }
    this.#alarm ??= setAlarm((oldest.expiry - now()) / 1000, () => {
      this.#alarm = undefined;
      this.#serve();
    }, { isDaemon: true });
  }
}
