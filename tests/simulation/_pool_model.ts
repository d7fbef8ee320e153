// What holds for every executor: size, order, context, refusal, pause and
// shutdown.
import { AsyncLocalStorage } from "node:async_hooks";
import * as lib from "@tinyts/utils";
import { follow, isFalse, neglect, wait } from "./_calls.ts";
import { Code } from "./_program.ts";
import { ScopeModel } from "./_scope_model.ts";
import { Failure } from "./_world.ts";

const SIZES = [1, 1, 2, 3, Infinity];
const submitter = new AsyncLocalStorage();

export class PoolModel {
  isForced = false;
  isPaused = false;
  /** Whether the rejection policy is about to run a task in its caller. */
  isInCaller = false;
  /** The tasks that have one of its threads. */
  running = new Set();
  #world;
  #tasks = [];
  #maxQueue;
  /** The tasks that are `inOrder` and have begun. */
  #started = [];
  #rests = 0;
  /** How many tasks had a thread, and had not begun, at a pause or a resize. */
  #onTheirWay = 0;

  /** `make(builder, size)` gives the executor. */
  constructor(world, make, maxQueue = Infinity) {
    this.#maxQueue = maxQueue;
    this.#world = world;
    this.name = world.name("pool");
    this.size = this.greatestSize = world.pick(SIZES);
    const factory = new lib.KeepThreadsFactory();
    const builder = lib.Executors.withFactory(factory);
    const callerRuns = (task) => {
      this.isInCaller = true;
      task();
      this.isInCaller = false;
    };
    const pool = this.pool = make(
      world.pick([
        builder,
        builder.silent,
        builder.withRejectionPolicy(callerRuns),
      ]),
      this.size,
    );

    if (world.chance(0.5)) world.upsets.push(() => this.shutdown());
    if (world.chance(0.5)) world.upsets.push(() => this.shutdownNow());
    this.controls = [
      [() => this.resize(world.pick(SIZES))],
      [() => this.pause(), () => this.resume()],
    ].filter(() => world.chance(0.5)).flat();
    world.upsets.push(...this.controls);
    world.releases.push(() => this.shutdown());
    // A task may be waiting for another that is queued behind it.
    world.lastResorts.push(() => this.shutdownNow());
    world.atRest(() => {
      const alive = factory.allThreads.filter((thread) => thread.isAlive);
      const isDone = pool.isShutdown && pool.activeCount + pool.queuedCount < 1;
      const mostThreads = Math.max(this.size, this.running.size);
      this.#rests++;
      this.#onTheirWay = 0;
      this.check(alive.length <= mostThreads, "has too many threads");
      this.check(pool.size === this.size, "is wrong about its size");
      this.check(pool.isPaused === this.isPaused, "is wrong about its pause");
      this.check(pool.activeCount === this.running.size, "miscounts its tasks");
      this.check(pool.isTerminated === isDone, "is wrong about termination");
      this.check(!isDone || alive.length === 0, "left a thread");
    });
    world.atEnd.push(() => this.check(pool.isTerminated, "never terminated"));
  }

  get hasRoom() {
    return !this.isPaused && this.running.size < this.size;
  }

  check(condition, fault) {
    this.#world.check(condition, `${this.name} ${fault}`);
  }

  resize(size) {
    this.#world.log(`${this.name} is resized to ${size}`);
    if (size < this.running.size) this.#world.reach("a busy pool shrank");
    this.#onTheirWay = this.pool.activeCount - this.running.size;
    this.size = size;
    this.greatestSize = Math.max(this.greatestSize, size);
    this.pool.resize(size);
  }

  pause() {
    this.#world.log(`${this.name} is paused`);
    this.#onTheirWay = this.pool.activeCount - this.running.size;
    this.isPaused = !this.pool.isShutdown;
    this.pool.pause();
  }

  resume() {
    this.#world.log(`${this.name} is resumed`);
    if (this.isPaused && this.pool.queuedCount > 0) {
      this.#world.reach("a paused queue was resumed");
    }
    this.isPaused = false;
    this.pool.resume();
  }

  shutdown() {
    this.#world.log(`${this.name} shuts down`);
    this.isPaused = false;
    this.pool.shutdown();
  }

  shutdownNow() {
    this.#world.log(`${this.name} shuts down now`);
    this.isForced = true;
    this.isPaused = false;
    for (const task of this.#tasks) {
      if (!task.isInCaller) task.scope.interrupt();
    }
    const queued = this.pool.queuedCount;
    this.check(this.pool.shutdownNow() === queued, "miscounts what it dropped");
  }

  /** A task whose `run` is for the pool. Those `inOrder` start by priority. */
  newTask(outer, { inOrder = false, mayFail = true } = {}) {
    const world = this.#world;
    const scope = new ScopeModel(world, "task", outer);
    const code = new Code(world, scope, { mayFail });
    const task = { scope, code, isInCaller: false, diedInQueue: false };
    task.ticket = this.#tasks.push(task);
    task.priority = inOrder ? world.pick([0, 0, 0, 1, 2, -1]) : 0;
    task.cameAtRest = this.#rests;
    world.log(
      `${scope.name} goes from ${outer.name} to ${this.name}, priority ${task.priority}`,
    );
    const leave = () => this.#leave(task);
    task.run = () => {
      task.isInCaller = this.isInCaller;
      this.isInCaller = false;
      if (!task.isInCaller) {
        this.check(
          this.hasRoom || this.#onTheirWay-- > 0,
          "runs a task with no room",
        );
        this.check(!task.diedInQueue || !scope.must, "ran a dead task");
        this.running.add(task);
        if (inOrder) {
          this.#checkOrder(task);
          this.check(submitter.getStore() === task, "mixes up contexts");
        }
      }
      let result;
      try {
        return result = code.run();
      } finally {
        if (result instanceof Promise) result.then(leave, leave);
        else leave();
      }
    };
    return task;
  }

  #checkOrder(task) {
    for (const earlier of this.#started) {
      if (earlier.ticket > task.ticket) {
        this.#world.reach("a task was overtaken");
        this.check(earlier.priority > task.priority, "starts out of order");
      } else if (earlier.beganAtRest > task.cameAtRest) {
        // Both were in the queue at a rest.
        this.check(earlier.priority >= task.priority, "ignores a priority");
      }
    }
    task.beganAtRest = this.#rests;
    this.#started.push(task);
  }

  #leave(task) {
    // While all threads are taken, a task that has not begun is in the queue.
    const isUnsure = this.hasRoom || task.isInCaller || this.#onTheirWay > 0;
    for (const other of isUnsure ? [] : this.#tasks) {
      other.diedInQueue ||= other.code.runs === 0 && other.scope.must;
    }
    this.running.delete(task);
  }

  /**
   * A step that gives a new task to `hand(task)`, and follows the promise.
   * `isDue()` tells that the task lacks nothing but a thread.
   */
  async submit(outer, hand, { isDue, inOrder }) {
    const world = this.#world;
    const mayRefuse = this.mayRefuse();
    const isNeglected = !mayRefuse && world.chance(0.2);
    const task = this.newTask(outer, { inOrder, mayFail: !isNeglected });
    const { scope, code } = task;
    const wasInterrupted = outer.must;
    const promise = submitter.run(task, hand, task);

    if (isNeglected) return neglect(world, scope.name, promise);

    const isOverdue = () =>
      code.runs === 0
        ? scope.must || (isDue() && this.hasRoom)
        : !code.isRunning;
    const outcome = await follow(world, scope.name, promise, isOverdue);
    if (code.runs > 0) {
      this.check(!wasInterrupted, `ran ${scope.name} for an interrupted scope`);
      world.reach("a task ran");
      this.check(code.gave(outcome), `changed the outcome of ${scope.name}`);
      return;
    }
    if (outcome.error instanceof lib.RejectedExecutionError) {
      world.reach("a task was refused");
      this.check(mayRefuse && !wasInterrupted, `refused ${scope.name}`);
    } else {
      world.reach("a task was dropped");
      this.check(outcome.error instanceof lib.InterruptedError, "lost a task");
      scope.observe(true, "its rejection");
    }
    world.atEnd.push(() => this.check(!code.runs, "ran a rejected task"));
  }

  mayRefuse() {
    const { isShutdown, activeCount, queuedCount } = this.pool;
    const mustWait = this.isPaused || activeCount >= this.size;
    return isShutdown || (mustWait && queuedCount >= this.#maxQueue);
  }

  /** A task with no promise must have its failure reported, once. */
  expectReport({ scope, code }) {
    this.#world.atEnd.push(() => {
      const error = code.outcome?.error;
      if (!(error instanceof Failure)) return;
      this.#world.reach("a failure was reported");
      this.check(error.reports === 1, `did not report ${scope.name} once`);
    });
  }

  /** A step, with a limit for the same reason as the next. */
  awaitIdle = async (world, scope) => {
    const { pool } = this;
    const seconds = world.seconds();
    const start = () => pool.awaitIdle(seconds);
    const isReady = () => pool.activeCount + pool.queuedCount === 0;
    const running = [...this.running];
    const rules = { seconds, timedOut: isFalse, isReady };
    const { value } = await wait(world, scope, "idleness", start, rules);
    if (!value || running.length === 0) return;
    world.reach("a pool became idle");
    this.check(!running.some((task) => this.running.has(task)), "idled early");
  };

  /** A step. It has a limit, as the caller may be one of the pool's tasks. */
  awaitTermination = async (world, scope) => {
    const seconds = world.seconds();
    const start = () => this.pool.awaitTermination(seconds);
    const isReady = () => this.pool.isTerminated;
    const rules = { seconds, timedOut: isFalse, isReady };
    const { value } = await wait(world, scope, "termination", start, rules);
    this.check(!value || isReady(), "terminated early");
  };
}
