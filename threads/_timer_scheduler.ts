import { type Alarm, setAlarm } from "../_core/alarm.ts";
import { interruptedError } from "../_core/scope_errors.ts";
import type { Task } from "../_pool/task.ts";
import { TaskScheduler } from "./_task_scheduler.ts";

/** Holds tasks back until their time. They count as queued meanwhile. */
export class TimerScheduler extends TaskScheduler {
  /** How to cancel each repeating task, for `shutdown`. */
  readonly repeating: Set<() => void> = new Set();
  readonly #delayed = new Map<Task, Alarm>();

  override get queuedCount(): number {
    return super.queuedCount + this.#delayed.size;
  }

  acceptAfter(seconds: number, task: Task): void {
    const isDaemon = this.settings.daemons || task.owner.isDaemon;
    const alarm = setAlarm(seconds, () => {
      // An interrupt that this notices drops the task.
      if (task.isInterrupted()) return;
      this.#delayed.delete(task);
      this.accept(task);
    }, { isDaemon });
    task.pool = this;
    this.#delayed.set(task, alarm);
  }

  override shutdown(): void {
    for (const cancel of this.repeating) cancel();
    super.shutdown();
  }

  override shutdownNow(): number {
    // Counted first, because `shutdown` drops the next run of a repeating task.
    const dropped = this.queuedCount;
    super.shutdownNow();
    return dropped;
  }

  override drop(task: Task): boolean {
    const alarm = this.#delayed.get(task);
    if (alarm === undefined) return super.drop(task);
    alarm.cancel();
    this.#delayed.delete(task);
    task.fail(interruptedError(task.reason));
    this.checkTermination();
    return true;
  }

  protected override jobs(): Task[] {
    return super.jobs().concat([...this.#delayed.keys()]);
  }
}
