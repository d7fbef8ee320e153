// What holds for every call that runs functions: `taskGroup`, `all`, `retry`...
import { InterruptedError, TimeoutError } from "@tinyts/utils";
import { follow, neglect } from "./_calls.ts";
import { Code } from "./_program.ts";
import { ScopeModel } from "./_scope_model.ts";
import { shieldedSleep } from "./_scopes.ts";
import { Failure } from "./_world.ts";

export class GroupModel {
  /** The call's signal and time limit, if it has any. */
  options = {};
  /** A `{ scope, code }` for each function, whether it is called or not. */
  tasks = [];
  /** The tasks that have begun, and whose end the library has not heard of. */
  running = new Set();
  /** `{ value }` or `{ error }`: the outcome that made the rest needless. */
  decision = undefined;
  isSettled = false;
  /** The source of a map. */
  source = undefined;
  /** Whether nobody handles the call's promise, so that its tasks must not fail. */
  isNeglected = false;
  /** Without a scope of its own, it gives a value that comes after an interrupt. */
  hasScope = true;
  #world;
  #outer;
  #isShared;
  // Whether the decision surely came before any interrupt, or surely after one.
  #isDecisionSure = false;
  #isCutShort = false;
  // How many tasks may still begin: those that had their place at the decision.
  #startsLeft = Infinity;
  #lastStarted = -1;

  /** With `isShared`, what a function leaves behind stays in the call's scope. */
  constructor(world, kind, outer, { concurrency, isShared = false } = {}) {
    this.#world = world;
    this.#outer = outer;
    this.#isShared = isShared;
    this.concurrency = concurrency ?? Infinity;
    // What interrupts the call from outside, and what the call itself interrupts.
    const around = this.around = new ScopeModel(world, "options", outer);
    this.scope = new ScopeModel(world, kind, around);
    around.isRunning = () => this.running.size > 0 || !!this.source?.isOpen;
    if (concurrency !== undefined) this.options.concurrency = concurrency;
    if (world.chance(0.3)) this.options.signal = around.followSignal();
    if (world.chance(0.3)) {
      around.due = world.now + (this.options.totalTimeout = world.seconds());
    }
    world.log(
      `${this.scope.name} opens in ${outer.name} with ${around.name}, ` +
        `due at ${around.due}, ${this.concurrency} at once`,
    );
    world.atRestUntil(() => {
      this.#isCutShort ||= around.must && !this.isSettled && !this.decision;
      return this.isSettled;
    });
  }

  /** How many of the `concurrency` places are taken. */
  get busy() {
    return [...this.running].filter((task) => task.needsPlace).length;
  }

  check(condition, fault) {
    this.#world.check(condition, `${this.scope.name} ${fault}`);
  }

  /**
   * A task whose `run` is for the library. `onEnd` gets its code's outcome. One
   * that `mayBeLate` was started before this call, so an interrupt is no bar.
   */
  newTask(onEnd, { needsPlace = true, mayBeLate = false, failures } = {}) {
    const world = this.#world;
    const scope = new ScopeModel(
      world,
      `${this.scope.name}'s task`,
      this.scope,
    );
    const code = new Code(world, scope, {
      mayFail: !this.isNeglected,
      failures,
      cleanup: shieldedSleep,
    });
    const task = { scope, code, needsPlace, hasLeft: false };
    const index = this.tasks.push(task) - 1;
    const wasInterrupted = this.scope.must && !mayBeLate;
    const leave = () => {
      task.hasLeft = true;
      if (!this.#isShared) scope.moveTo(this.#outer);
      onEnd(code.outcome);
      this.running.delete(task);
    };
    task.run = () => {
      this.running.add(task);
      this.check(!this.isSettled, "called a function after it had settled");
      this.check(!wasInterrupted, "called a function though interrupted");
      this.check(this.#startsLeft-- > 0, "called a needless function");
      this.check(this.busy <= this.concurrency, "runs too many at once");
      this.check(index > this.#lastStarted, "starts tasks out of order");
      this.#lastStarted = index;
      let result;
      try {
        return result = code.run();
      } finally {
        // This reaction comes just before the library's own.
        if (result instanceof Promise) result.then(leave, leave);
        else leave();
      }
    };
    return task;
  }

  /** Call this just before the library learns that the rest is needless. */
  decide(outcome) {
    if (this.decision !== undefined) return;
    this.decision = outcome;
    this.#isDecisionSure = !this.scope.may;
    this.#startsLeft = this.#isShared ? 0 : this.concurrency - this.busy;
    this.scope.interrupt();
  }

  /** The `onEnd` of a task whose failure is that of the call. */
  failFast = (outcome) => {
    if (outcome.error instanceof Failure) this.decide(outcome);
  };

  /** No place may be free at a rest at which `hasWork()`. */
  expectBusy(hasWork) {
    this.#world.atRestUntil(() => {
      const isIdle = !this.scope.may && this.busy < this.concurrency;
      this.check(this.isSettled || !isIdle || !hasWork(), "idles by its work");
      return this.isSettled;
    });
  }

  /**
   * Follows the call's promise, and checks its outcome.
   *
   * - `isComplete(outcome)` allows one that is no decision and no interrupt.
   * - `mayIdle()` tells that it has a reason to wait while no function runs.
   */
  async follow(promise, isComplete, mayIdle = () => false) {
    const world = this.#world;
    const { name } = this.scope;
    if (this.isNeglected) {
      world.atRestUntil(() => this.isSettled ||= this.running.size === 0);
      return neglect(world, name, promise);
    }
    promise.then(this.settle, this.settle);
    const isOverdue = () =>
      this.running.size === 0 && (this.scope.must || !mayIdle());
    const outcome = await follow(world, name, promise, isOverdue);
    const { decision } = this;
    if (decision && isSame(decision, outcome)) {
      world.reach("a call stopped its other tasks");
      this.check(!this.#isCutShort, "hid an interrupt");
    } else if (this.#isDecisionSure) this.check(false, "lost its outcome");
    else if (this.isInterruption(outcome.error)) {
      world.reach("a call waited for its interrupted tasks");
    } else {
      this.check(isComplete(outcome), "has the wrong outcome");
      const isHidden = this.#isCutShort && this.hasScope && "value" in outcome;
      this.check(!isHidden, "hid an interrupt");
    }
    return outcome;
  }

  /** Call this as soon as the caller hears of the call's end. */
  settle = () => {
    this.check(this.running.size === 0, "settled before all that it called");
    this.isSettled = true;
    this.around.finish();
    this.scope.finish();
  };

  /** Whether `error` tells of an interrupt that the call may have had. */
  isInterruption(error) {
    if (error instanceof TimeoutError) {
      return this.#world.now >= this.around.due;
    }
    return error instanceof InterruptedError &&
      (this.options.signal?.aborted || this.#outer.may);
  }

  /** Each failure is reported once, unless `isReceived(error)`. */
  expectReports(isReceived) {
    this.#world.atEnd.push(() => {
      for (const { scope, code } of this.tasks) {
        const error = code.outcome?.error;
        if (!(error instanceof Failure)) continue;
        this.check(
          error.reports === (isReceived(error) ? 0 : 1),
          `reported the failure of ${scope.name} ${error.reports} times`,
        );
      }
    });
  }
}

function isSame(a, b) {
  return a.value === b.value && a.error === b.error;
}
