import { type Alarm, setAlarm } from "../_core/alarm.ts";
import { show } from "../_core/check.ts";
import { readClock } from "../_core/clock.ts";
import type { Owner } from "../_core/description.ts";
import { List } from "../_core/list.ts";
import { timeoutError } from "../_core/scope_errors.ts";
import type { AssignedWorker, Call } from "./_call.ts";
import {
  givenUpError,
  poolError,
  stuckError,
  withReason,
} from "./_call_errors.ts";
import type { Host, HostEvents } from "./_host.ts";
import type { Message } from "./_mailbox.ts";
import { Pace } from "./_pace.ts";
import { cloneError, pack, unpack } from "./_pack_error.ts";
import { explain } from "./_programs.ts";
import { Retirement } from "./_retirement.ts";
import { startHost, type WorkerSettings } from "./_worker_settings.ts";
import { Watchdog } from "./_watchdog.ts";
import { writeOutput } from "./_worker_output.ts";
import { claim, type ToPool } from "./_worker_protocol.ts";

// The least grace, in seconds, for what has done nothing wrong: a worker that is
// asked to end or to answer, and a generator whose reader has left.
const COURTESY = 1;

/** What a link tells its pool. */
export interface LinkEvents {
  /** A call has ended. It is settled when this returns. */
  onAnswer(link: WorkerLink): void;
  /** A call was sent and will not run there. The newest comes back first. */
  onRecall(call: Call): void;
  /** The worker is being ended: a call outlasted its grace, or it was idle or stuck. */
  onStop(link: WorkerLink): void;
  onExit(link: WorkerLink, code: number | string): void;
}

/** The pool's side of one worker: the calls sent to it, and their answers. */
export class WorkerLink implements AssignedWorker, Owner, HostEvents {
  readonly name: string;
  readonly isDaemon = false;
  readonly host: Host;
  /** Sent and not answered, in order. The worker has claimed a prefix of them. */
  readonly calls: List<Call> = new List();
  readonly pace: Pace = new Pace();
  /** Each is called when it has exited. */
  readonly exitWatchers: Set<() => void> = new Set();
  /** False once it is told to end, or has died. */
  isServing = true;
  /** Defined once it is asked to end in good order. */
  retirement: Retirement | undefined;
  answered = 0;
  /** Why it is exiting, if it has said so. */
  failure: { error: unknown } | undefined;

  readonly #events: LinkEvents;
  readonly #settings: WorkerSettings;
  readonly #watchdog: Watchdog;
  // Tickets wrap around at 32 bits, as their counter does.
  #issued = 0;
  #isIdle = false;
  #isStopped = false;
  // Retires an idle worker.
  #alarm: Alarm | undefined;

  constructor(events: LinkEvents, settings: WorkerSettings, name: string) {
    this.#events = events;
    this.#settings = settings;
    this.name = name;
    this.host = startHost(settings, name, this);
    this.#watchdog = new Watchdog(this, Math.max(settings.grace, COURTESY));
  }

  /** Sends `call` by the next `flush`, or fails it. */
  send(call: Call, isInBurst: boolean): void {
    const { host } = this;
    const request = call
      .toRequest(host.needsWatch ? this.#settings.grace : undefined);
    try {
      // A recall would lose what is moved, and waste a heavy clone.
      if (call.buffers !== undefined || !host.offer(request, isInBurst)) {
        host.send("call", { ...request, args: undefined });
      }
    } catch (cause) {
      return call.failAtOnce(cloneError(show(call.name), cause));
    }
    call.ticket = this.#issued;
    this.#issued = this.#issued + 1 | 0;
    this.calls.push(call);
    call.worker = this;
  }

  /** Ends each event. The worker keeps the process alive while it has calls. */
  flush(): void {
    this.host.flush();
    if (!this.isServing) return;
    this.#setIdle(this.calls.size === 0);
    if (!this.#isIdle && this.answered > 0) this.#watchdog.watch();
  }

  /** Takes back the calls that are not claimed. Then only the last can be running. */
  recall(): void {
    if (this.calls.size === 0) return;
    this.#takeBack(Atomics.exchange(this.host.nextTicket, 0, this.#issued));
  }

  /** Takes `call`, if there is one, out of `calls`. */
  release(call: Call | undefined): Call | undefined {
    if (call === undefined) return undefined;
    this.calls.remove(call);
    call.worker = undefined;
    return call;
  }

  /** Recalls `call` if it is not claimed, and else tells the worker. */
  interrupt(call: Call): void {
    this.recall();
    if (this.calls.last !== call) return;
    const { ticket, reason } = call;
    try {
      this.host.send("interrupt", { ticket, reason: pack(reason) });
    } catch {
      // Some values can go to a thread, and not to a process.
      this.host.send("interrupt", { ticket, reason: pack(show(reason)) });
    }
    const least = call.sink?.isLeft ? COURTESY : 0;
    this.#stopUnlessSettled(call, Math.max(this.#settings.grace, least));
  }

  askForMore(call: Call): void {
    this.host.send("more", call.ticket);
  }

  /** Ends a worker that has no call, in good order if there is a point in that. */
  retire(): void {
    const { teardown, grace } = this.#settings;
    if (teardown === undefined && this.answered === 0) return this.stop();
    this.onDeath();
    const seconds = Math.max(teardown === undefined ? 0 : grace, COURTESY);
    this.retirement = new Retirement(this, seconds, teardown !== undefined);
  }

  /** Stops the worker and recalls all its calls, unless it has claimed `first`. */
  stopIfUnclaimed(first: number): boolean {
    if (!claim(this.host.nextTicket, first, this.#issued)) return false;
    this.stop({ error: stuckError() });
    this.#takeBack(first);
    this.#events.onStop(this);
    return true;
  }

  onMessage(message: Message<ToPool>): void {
    // There is none if a call that was given up on is still heard from.
    const call = this.calls.first;
    switch (message.kind) {
      case "value":
        return this.#answered()?.succeed(message.body);
      case "error":
        return this.#answered()?.fail(withReason(unpack(message.body), call!));
      case "timed out":
        return this.#answered()
          ?.fail(timeoutError(call!.timeout, this), { quiet: true });
      case "stopped":
        return call && this.#giveUp(call, true);
      case "claim":
        return this.#onClaim(message.body);
      case "started":
        return call &&
          this.#stopUnlessSettled(call, call.timeout + this.#settings.grace);
      case "yield":
        return call?.sink?.onValue(message.body);
      case "present":
        return this.#watchdog.onPresent();
      case "print":
        return writeOutput(message.body);
      case "broken":
        this.failure ??= { error: unpack(message.body) };
        return;
      case "tearing down":
        return this.retirement?.onTeardown();
      case "end me":
        return this.stop();
    }
  }

  onUnreadable(kind: keyof ToPool, cause: unknown): void {
    if (kind === "broken") return void (this.failure ??= { error: cause });
    const call = this.calls.first;
    const what = `Cannot read the result of ${show(call?.name)}`;
    if (kind === "yield") call?.sink?.onGap(poolError(what, cause));
    else this.#answered()?.fail(poolError(what, cause));
  }

  // It keeps the process alive until it has exited.
  onDeath(): void {
    this.isServing = false;
    this.#setIdle(false);
    this.#watchdog.cancel();
    this.retirement?.cancel();
    this.#alarm?.cancel();
  }

  onExit(code: number | string, failure: { error: unknown } | undefined): void {
    this.#isStopped = true;
    this.failure ??= failure && { error: explain(failure.error) };
    this.exitWatchers.forEach((watcher) => watcher());
    this.#events.onExit(this, code);
  }

  /** Ends the worker by force. `failure` is why, if that is to be reported. */
  stop(failure?: { error: unknown }): void {
    if (this.#isStopped) return;
    this.failure ??= failure;
    this.#isStopped = true;
    this.onDeath();
    this.host.stop();
  }

  #takeBack(first: number): void {
    for (let left = this.#issued - first | 0; left > 0; left--) {
      this.#events.onRecall(this.release(this.calls.last)!);
    }
  }

  #setIdle(isIdle: boolean): void {
    if (isIdle === this.#isIdle) return;
    this.#isIdle = isIdle;
    this.host.holdProcess(!isIdle);
    this.#alarm?.cancel();
    const { keepAlive } = this.#settings;
    if (!isIdle || keepAlive === Infinity) return;
    this.#alarm = setAlarm(keepAlive, () => {
      this.retire();
      this.#events.onStop(this);
    }, { isDaemon: true });
  }

  // All earlier calls have been answered, so it is the first unless recalled.
  #onClaim({ ticket, wantsArgs }: ToPool["claim"]): void {
    if (!this.isServing || !claim(this.host.nextTicket, ticket)) {
      return this.host.send("recalled", undefined);
    }
    const { name, args, buffers } = this.calls.first!;
    try {
      if (wantsArgs) this.host.send("args", args, buffers);
      else this.host.send("args", []);
    } catch (cause) {
      this.host.send("no args", pack(cloneError(show(name), cause)));
    }
  }

  /** Takes out the oldest call, for the caller to settle. */
  #answered(): Call | undefined {
    const call = this.release(this.calls.first);
    if (call === undefined) return;
    // Ended first: feeding the worker reads the clock, and must not expire this.
    call.end();
    this.answered++;
    this.#watchdog.onAnswer();
    this.#events.onAnswer(this);
    return call;
  }

  #stopUnlessSettled(call: Call, seconds: number): void {
    const { host } = this;
    const stopIfRunning = (): void => {
      if (call.worker === undefined) return;
      // After this the worker can start no other call, so none dies with it.
      this.recall();
      if (this.calls.last !== call) return;
      const stopsItself = host.isWatched && call.limitDue <= readClock();
      this.#giveUp(call, !host.needsWatch || stopsItself);
    };
    call.unlessSettledIn(seconds, () => host.catchUp(stopIfRunning));
  }

  #giveUp(call: Call, isStopped: boolean): void {
    this.stop();
    this.recall();
    this.release(call);
    const error = givenUpError(call, this, isStopped);
    this.#events.onStop(this);
    call.fail(error, { quiet: true });
  }
}
