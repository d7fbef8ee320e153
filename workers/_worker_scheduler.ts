import { messageOf, show } from "../_core/check.ts";
import { readClock } from "../_core/clock.ts";
import { outsideContext } from "../_core/context.ts";
import { IllegalStateError } from "../_core/errors.ts";
import { reportFailure } from "../_core/report.ts";
import { Scheduler } from "../_pool/scheduler.ts";
import type { Call } from "./_call.ts";
import { type LinkEvents, WorkerLink } from "./_worker_link.ts";

export interface WorkerSettings {
  readonly url: string;
  readonly name: string;
  readonly size: number;
  readonly grace: number;
  readonly maxQueue: number;
}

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
    if (!link.isServing || 2 * link.calls.size > link.pace.window) return;
    const time = readClock();
    const isIdle = link.calls.size === 0 && this.queue.size === 0;
    for (const other of this.links) {
      if (other !== link && (isIdle || other.pace.isStalled(time))) {
        other.recall();
      }
    }
    if (this.queue.size > 0) {
      link.pace.onFed(time, link.answered);
      const share = Math.ceil(this.queue.size / this.links.length);
      const count = Math.min(share, link.pace.window - link.calls.size);
      for (let i = 0; i < count && this.#sendFirst(link); i++);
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

  onExit(link: WorkerLink, code: number): void {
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
      idle.stop();
    }
  }

  // Restores the invariant, and ends every event.
  #feedIdle(): void {
    while (this.queue.size > 0 || this.#recallForIdle()) {
      const link = this.#findIdle();
      if (link !== undefined) this.#sendFirst(link);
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

  #sendFirst(link: WorkerLink): boolean {
    const call = this.dequeue();
    if (call === undefined) return false;
    // Dequeuing may expire a limit, and anything can follow from that.
    if (link.isServing) link.send(call);
    else this.onRecall(call);
    return link.isServing;
  }

  #start(): void {
    const { url, grace } = this.#settings;
    const name = `${this.name}-thread-${this.#started + 1}`;
    try {
      const link = outsideContext(() => new WorkerLink(this, url, name, grace));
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

  #onCrash(link: WorkerLink, code: number): void {
    const hadCalls = link.calls.size > 0;
    const { failure } = link;
    const cause = failure ? failure.error : new Error(`exit code ${code}`);
    this.#remove(link);
    const running = link.release(link.calls.first);
    if (running !== undefined) {
      const what = `Worker "${link.name}" died in ${show(running.name)}`;
      running.fail(wrap(what, cause));
    } else if (link.answered > 0) reportStray(link);
    else if (hadCalls) {
      this.#onNoWorker(`Cannot load ${this.#settings.url} in a worker`, cause);
    }
  }

  // Another try would fail again, so none is made for the calls that are here.
  #onNoWorker(what: string, cause: unknown): void {
    for (const link of this.links) link.recall();
    const working = this.links.find((link) => link.answered + link.calls.size);
    if (working !== undefined) {
      this.#ceiling = this.links.length;
      return reportFailure(working, wrap(what, cause));
    }
    for (let call; (call = this.dequeue());) {
      call.failAtOnce(wrap(what, cause));
    }
  }
}

// A failure that no call was given. One from loading has failed the calls.
function reportStray(link: WorkerLink): void {
  if (link.failure && link.answered > 0) {
    reportFailure(link, link.failure.error);
  }
}

function wrap(what: string, cause: unknown): Error {
  const message = `${what}: ${messageOf(cause)}`;
  const hint = /Unknown file extension "\.[cm]?tsx?"/.test(message)
    ? " (this Node runs no TypeScript: give the URL of the compiled .js file)"
    : "";
  return new IllegalStateError(message + hint, { cause });
}
