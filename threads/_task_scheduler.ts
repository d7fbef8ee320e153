import { setAlarm } from "../_core/alarm.ts";
import { outsideContext } from "../_core/context.ts";
import { IllegalStateError } from "../_core/errors.ts";
import { List } from "../_core/list.ts";
import { Scheduler } from "../_pool/scheduler.ts";
import { Runner, type RunnerEvents } from "./_runner.ts";
import type { Task } from "../_pool/task.ts";
import { Thread } from "./thread.ts";
import type { ThreadFactory } from "./thread_factory.ts";

export interface PoolSettings {
  readonly name: string;
  readonly size: number;
  readonly keepAlive: number;
  readonly maxQueue: number;
  readonly daemons: boolean;
  readonly factory: ThreadFactory | undefined;
}

/** Gives tasks to threads, which it makes on demand and reuses. */
export class TaskScheduler extends Scheduler<Task> implements RunnerEvents {
  protected readonly settings: PoolSettings;
  readonly #factory: ThreadFactory;
  readonly #runners = new Set<Runner>();
  // The latest to become idle is reused first, so that spare ones time out.
  readonly #idle = new List<Runner>();
  // One active task for each thread that is starting. Whichever thread is ready
  // first takes the oldest, so that tasks start in order.
  readonly #starting = new List<Task>();
  // Between events, tasks are queued only while it is paused or this has reached
  // `size`. It is above `size` only after shrinking.
  #active = 0;
  #made = 0;

  constructor(settings: PoolSettings) {
    super(settings.name, settings.size, settings.maxQueue);
    this.settings = settings;
    this.#factory = settings.factory ?? {
      newThread: (code) =>
        new Thread(code, { name: `${this.name}-thread-${++this.#made}` }),
    };
  }

  get activeCount(): number {
    return this.#active;
  }

  protected get threadCount(): number {
    return this.#runners.size;
  }

  override get waiters(): "stuck" | undefined {
    return this.settings.daemons ? undefined : "stuck";
  }

  // The thread that asks is counted as active.
  protected override get mayDequeue(): boolean {
    return !this.isPaused && this.#active <= this.size;
  }

  get #hasRoom(): boolean {
    return !this.isPaused && this.#active < this.size;
  }

  /** Takes a task that is open, not interrupted and not refused. */
  accept(task: Task): void {
    if (!this.#hasRoom || this.queue.size > 0) return this.enqueue(task);
    task.pool = this;
    this.#active++;
    this.#place(task);
  }

  resize(size: number): void {
    this.size = size;
    while (this.#idle.size > 0 && this.#active + this.#idle.size > size) {
      this.#retire(this.#idle.first!);
    }
    this.#useRoom();
  }

  /** Does nothing after shutdown, which must lead to termination. */
  pause(): void {
    this.isPaused = !this.isShutdown;
  }

  resume(): void {
    if (!this.isPaused) return;
    this.isPaused = false;
    this.#useRoom();
  }

  override shutdown(): void {
    // The queue is served before the idle threads end, and takes no more meanwhile.
    this.isShutdown = true;
    this.resume();
    super.shutdown();
  }

  override shutdownNow(): number {
    // Not by `resume`, which would start the tasks that are to be dropped.
    this.isPaused = false;
    const dropped = super.shutdownNow();
    this.#useRoom();
    return dropped;
  }

  onReady(runner: Runner): void {
    runner.run(this.#starting.shift()!);
  }

  onFree(runner: Runner): void {
    const task = this.dequeue();
    if (task !== undefined) return this.#assign(runner, task);
    this.#active--;
    const isSpare = this.#active + this.#idle.size >= this.size;
    if (this.isShutdown || isSpare) return runner.retire();
    this.#idle.push(runner);
    if (this.settings.keepAlive === Infinity) return;
    runner.keepAlive = setAlarm(
      this.settings.keepAlive,
      () => this.#retire(runner),
      { isDaemon: true },
    );
  }

  onEnd(runner: Runner): void {
    this.#runners.delete(runner);
    this.checkTermination();
  }

  onFalseStart(runner: Runner): void {
    this.#runners.delete(runner);
    const error = new IllegalStateError(
      "Cannot run task: the factory's thread ended without running its code",
    );
    this.#starting.shift()!.fail(error);
    this.#spawn(this.dequeue());
    this.checkTermination();
  }

  protected running(): Task[] {
    const started = [...this.#runners].flatMap((runner) => runner.task ?? []);
    return started.concat(this.#starting.toArray());
  }

  protected jobs(): Task[] {
    return this.running().concat(this.queue.toArray());
  }

  protected retireIdle(): void {
    for (const runner of this.#idle.toArray()) this.#retire(runner);
  }

  // Starts what a change of `size` or `isPaused` allows: first the queue, then maps.
  #useRoom(): void {
    while (this.#hasRoom && this.queue.size > 0) {
      this.#active++;
      this.#place(this.dequeue());
    }
    for (const watcher of [...this.watchers]) watcher();
  }

  // Fills one active place, with an idle thread if there is one.
  #place(task: Task | undefined): void {
    const runner = this.#idle.last;
    if (runner === undefined || task === undefined) return this.#spawn(task);
    this.#leaveIdle(runner);
    this.#assign(runner, task);
  }

  #assign(runner: Runner, task: Task): void {
    if (this.#starting.size === 0) return runner.run(task);
    this.#starting.push(task);
    this.onReady(runner);
  }

  // Fills one active place with a new thread, or gives the place up. A failing
  // factory fails that task, and not the pool.
  #spawn(task: Task | undefined): void {
    for (; task !== undefined; task = this.dequeue()) {
      try {
        this.#runners.add(
          outsideContext(() => new Runner(this, this.#factory, this.settings)),
        );
        return this.#starting.push(task);
      } catch (error) {
        task.fail(error);
      }
    }
    this.#active--;
    this.onSettled();
    this.checkTermination();
  }

  #leaveIdle(runner: Runner): void {
    this.#idle.remove(runner);
    runner.keepAlive?.cancel();
  }

  #retire(runner: Runner): void {
    this.#leaveIdle(runner);
    runner.retire();
  }
}
