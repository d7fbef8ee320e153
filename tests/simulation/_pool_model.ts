// What holds for every executor: size, order, context, refusal and shutdown.
import { AsyncLocalStorage } from "node:async_hooks";
import * as lib from "@tinyts/utils";
import { follow, isFalse, neglect, wait } from "./_calls.ts";
import { Code } from "./_program.ts";
import { ScopeModel } from "./_scope_model.ts";
import { Failure } from "./_world.ts";

const submitter = new AsyncLocalStorage();

export class PoolModel {
  isForced = false;
  /** Whether the rejection policy is about to run a task in its caller. */
  isInCaller = false;
  /** The tasks that have one of its threads. */
  running = new Set();
  #world;
  #tasks = [];

  #maxQueue;
  #lastStarted = 0;

  /** `make(builder, size)` gives the executor. */
  constructor(world, make, maxQueue = Infinity) {
    this.#maxQueue = maxQueue;
    this.#world = world;
    this.name = world.name("pool");
    this.size = world.pick([1, 1, 2, 3, Infinity]);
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
    world.releases.push(() => this.shutdown());
    // A task may be waiting for another that is queued behind it.
    world.lastResorts.push(() => this.shutdownNow());
    world.atRest(() => {
      const alive = factory.allThreads.filter((thread) => thread.isAlive);
      const isDone = pool.isShutdown && pool.activeCount + pool.queuedCount < 1;
      this.check(alive.length <= this.size, "has too many threads");
      this.check(pool.activeCount === this.running.size, "miscounts its tasks");
      this.check(pool.isTerminated === isDone, "is wrong about termination");
      this.check(!isDone || alive.length === 0, "left a thread");
    });
    world.atEnd.push(() => this.check(pool.isTerminated, "never terminated"));
  }

  get hasRoom() {
    return this.running.size < this.size;
  }

  check(condition, fault) {
    this.#world.check(condition, `${this.name} ${fault}`);
  }

  shutdown() {
    this.#world.log(`${this.name} shuts down`);
    this.pool.shutdown();
  }

  shutdownNow() {
    this.#world.log(`${this.name} shuts down now`);
    this.isForced = true;
    for (const task of this.#tasks) {
      if (!task.isInCaller) task.scope.interrupt();
    }
    const queued = this.pool.queuedCount;
    this.check(this.pool.shutdownNow() === queued, "miscounts what it dropped");
  }

  /** A task whose `run` is for the pool. Those `inOrder` start as they came. */
  newTask(outer, { inOrder = false, mayFail = true } = {}) {
    const world = this.#world;
    const scope = new ScopeModel(world, "task", outer);
    const code = new Code(world, scope, { mayFail });
    const task = { scope, code, isInCaller: false, diedInQueue: false };
    const ticket = this.#tasks.push(task);
    world.log(`${scope.name} goes from ${outer.name} to ${this.name}`);
    const leave = () => this.#leave(task);
    task.run = () => {
      task.isInCaller = this.isInCaller;
      this.isInCaller = false;
      if (!task.isInCaller) {
        this.check(this.hasRoom, "runs more than its size");
        this.check(!task.diedInQueue || !scope.must, "ran a dead task");
        this.running.add(task);
        if (inOrder) {
          this.check(ticket > this.#lastStarted, "starts tasks out of order");
          this.check(submitter.getStore() === task, "mixes up contexts");
          this.#lastStarted = ticket;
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

  #leave(task) {
    // While all threads are taken, a task that has not begun is in the queue.
    for (const other of this.hasRoom || task.isInCaller ? [] : this.#tasks) {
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
    return isShutdown ||
      activeCount + queuedCount >= this.size + this.#maxQueue;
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
