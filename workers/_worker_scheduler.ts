import { setAlarm } from "../_core/alarm.ts";
import { show } from "../_core/check.ts";
import { readClock } from "../_core/clock.ts";
import { outsideContext } from "../_core/context.ts";
import { reportFailure } from "../_core/report.ts";
import { Scheduler } from "../_pool/scheduler.ts";
import type { Call } from "./_call.ts";
import { poolError } from "./_call_errors.ts";
import { type LinkEvents, WorkerLink } from "./_worker_link.ts";
import type { WorkerSettings } from "./_worker_settings.ts";

// Seconds until a pool tries again to grow, after a worker has failed to start.
const FIRST_RETRY = 0.5;
const LAST_RETRY = 60;

/**
 * Gives calls to workers, which it starts on demand. A quick worker is given
 * calls ahead, and they are recalled as soon as another could start them sooner.
 *
 * Between events, if a call waits, here or behind another call, then every
 * worker has a call and no more workers may start.
 */
export class WorkerScheduler extends Scheduler<Call> implements LinkEvents {
  /** The workers that take calls. */
  links: readonly WorkerLink[] = [];
  readonly #settings: WorkerSettings;
  #started = 0;
  #exited = 0;
  // Below `size` once the module has failed to load beside workers that have it.
  #ceiling: number;
  // Doubles with each such failure, and is 0 again when the pool is whole.
  #retrySeconds = 0;
  // How many in a row a signal has killed before their first call.
  #killedStarting = 0;

  constructor(settings: WorkerSettings) {
    super(settings.name, settings.size, settings.maxQueue);
    this.#settings = settings;
    this.#ceiling = settings.size;
  }

  get activeCount(): number {
    return Math.min(this.#unsettled, this.#ceiling);
  }

  override get queuedCount(): number {
    return Math.max(this.#unsettled - this.#ceiling, 0);
  }

  /** How many calls it takes to keep its workers busy, at their present pace. */
  get appetite(): number {
    // Calls beyond `size` would use up a bounded queue.
    if (this.#settings.maxQueue !== Infinity) return this.size;
    let count = this.size;
    for (const link of this.links) count += 2 * (link.pace.window - 1);
    return count;
  }

  protected get threadCount(): number {
    // A call in the queue is about to get a thread.
    return this.#started - this.#exited + Math.min(this.queue.size, 1);
  }

  get #unsettled(): number {
    let count = this.queue.size;
    for (const link of this.links) count += link.calls.size;
    return count;
  }

  /** Takes a call that is open, not interrupted and not refused. */
  accept(call: Call): void {
    this.enqueue(call);
    this.#feedIdle();
  }

  onInterrupt(call: Call): void {
    call.worker?.interrupt(call);
    this.drop(call);
    this.#feedIdle();
  }

  onAnswer(link: WorkerLink): void {
    if (link.answered === 1) {
      this.#killedStarting = 0;
      if (this.links.length === this.size) this.#retrySeconds = 0;
    }
    if (!link.isServing || 2 * link.calls.size > link.pace.window) return;
    const time = readClock();
    const isIdle = link.calls.size === 0 && this.queue.size === 0;
    for (const other of this.links) {
      if (other !== link && (isIdle || other.pace.isStalled(time))) {
        other.recall();
      }
    }
    link.pace.onFed(time, link.answered);
    if (this.queue.size > 0) {
      const share = Math.ceil(this.queue.size / this.links.length);
      const count = Math.min(share, link.pace.window - link.calls.size);
      for (let i = 0; i < count && this.#sendFirst(link, true); i++);
    }
    this.#feedIdle();
  }

  onRecall(call: Call): void {
    call.isQueued = true;
    this.queue.unshift(call);
  }

  onStop(link: WorkerLink): void {
    this.#remove(link);
    this.#feedIdle();
  }

  onExit(link: WorkerLink, code: number | string): void {
    this.#exited++;
    if (this.links.includes(link)) this.#onCrash(link, code);
    else reportStray(link);
    this.#feedIdle();
    this.checkTermination();
  }

  protected running(): Call[] {
    return this.links.flatMap((link) => link.calls.first ?? []);
  }

  protected jobs(): Call[] {
    const sent = this.links.flatMap((link) => link.calls.toArray());
    return sent.concat(this.queue.toArray());
  }

  protected retireIdle(): void {
    if (this.queue.size > 0) return;
    for (let idle: WorkerLink | undefined; (idle = this.#findIdle());) {
      this.links = this.links.filter((link) => link !== idle);
      idle.retire();
    }
  }

  // Restores the invariant, and ends every event.
  #feedIdle(): void {
    while (this.queue.size > 0 || this.#recallForIdle()) {
      const link = this.#findIdle();
      if (link !== undefined) this.#sendFirst(link, this.queue.size > 1);
      else if (this.links.length < this.#ceiling) this.#start();
      else break;
    }
    for (const link of this.links) link.flush();
    if (this.isShutdown) this.retireIdle();
  }

  // A worker is also left idle by a call that is interrupted or cannot be sent.
  #recallForIdle(): boolean {
    for (const link of this.links) {
      if (link.calls.size > 1 && this.#findIdle() !== undefined) link.recall();
    }
    return this.queue.size > 0;
  }

  // One that has answered is known to have loaded the module.
  #findIdle(): WorkerLink | undefined {
    let loading: WorkerLink | undefined;
    for (const link of this.links) {
      if (link.calls.size > 0 || !link.isServing) continue;
      if (link.answered > 0) return link;
      loading ??= link;
    }
    return loading;
  }

  #sendFirst(link: WorkerLink, isInBurst: boolean): boolean {
    const call = this.dequeue();
    if (call === undefined) return false;
    // Dequeuing may expire a limit, and anything can follow from that.
    if (link.isServing) link.send(call, isInBurst);
    else this.onRecall(call);
    return link.isServing;
  }

  #start(): void {
    const name = `${this.name}-thread-${this.#started + 1}`;
    try {
      const link = outsideContext(() =>
        new WorkerLink(this, this.#settings, name)
      );
      this.links = [...this.links, link];
      this.#started++;
    } catch (cause) {
      this.#onNoWorker("Cannot start a worker", cause);
      this.checkTermination();
    }
  }

  // Calls behind others are recalled too, as a new worker can start them sooner.
  #remove(link: WorkerLink): void {
    for (const each of this.links) each.recall();
    this.links = this.links.filter((each) => each !== link);
    this.#ceiling = this.size;
  }

  #onCrash(link: WorkerLink, code: number | string): void {
    const hadCalls = link.calls.size > 0;
    const { failure } = link;
    const how = typeof code === "number" ? "exit code" : "killed by";
    const cause = failure ? failure.error : new Error(`${how} ${code}`);
    this.#remove(link);
    const running = link.release(link.calls.first);
    if (running !== undefined) {
      const what = `Worker "${link.name}" died in ${show(running.name)}`;
      running.fail(poolError(what, cause));
    } else if (link.answered > 0) reportStray(link);
    else if (hadCalls) {
      // A signal may have come from outside, so each worker gets another try.
      const isKilled = typeof code === "string" && failure === undefined;
      if (isKilled && this.#killedStarting++ < this.size) return;
      this.#killedStarting = 0;
      this.#onNoWorker(`Cannot load ${this.#settings.url} in a worker`, cause);
    }
  }

  // Another try would fail again, so none is made at once.
  #onNoWorker(what: string, cause: unknown): void {
    for (const link of this.links) link.recall();
    const working = this.links.find((link) => link.answered + link.calls.size);
    if (working !== undefined) {
      this.#ceiling = this.links.length;
      if (this.#retrySeconds === 0) {
        reportFailure(working, poolError(what, cause));
      }
      return this.#growLater();
    }
    for (let call; (call = this.dequeue());) {
      call.failAtOnce(poolError(what, cause));
    }
  }

  #growLater(): void {
    const seconds = Math.min(2 * this.#retrySeconds || FIRST_RETRY, LAST_RETRY);
    setAlarm(this.#retrySeconds = seconds, () => {
      this.#ceiling = this.size;
      this.#feedIdle();
    }, { isDaemon: true });
  }
}

// A failure that no call was given. One from loading has failed the calls.
function reportStray(link: WorkerLink): void {
  if (link.failure && (link.answered > 0 || link.retirement)) {
    reportFailure(link, link.failure.error);
  }
}
