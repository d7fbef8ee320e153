import type { Worker } from "node:worker_threads";
import { messageOf, show } from "../_core/check.ts";
import { IllegalStateError, InterruptedError } from "../_core/errors.ts";
import { List } from "../_core/list.ts";
import type { Owner } from "../_core/description.ts";
import { interruptedError } from "../_core/scope.ts";
import { timeoutError } from "../_core/time_limit_error.ts";
import type { AssignedWorker, Call } from "./_call.ts";
import { Mailbox, newAddresses, newCounter, type Reader } from "./_mailbox.ts";
import { Pace } from "./_pace.ts";
import { cloneError, pack, unpack } from "./_pack_error.ts";
import { explain, spawnWorker } from "./_spawn_worker.ts";
import { writeOutput } from "./_worker_output.ts";
import type { Request, ToPool, ToWorker } from "./_worker_protocol.ts";

/** What a link tells its pool. */
export interface LinkEvents {
  /** A call has ended. It is settled when this returns. */
  onAnswer(link: WorkerLink): void;
  /** A call was sent and will not run there. The newest comes back first. */
  onRecall(call: Call): void;
  /** The worker is being stopped, because a call outlasted its grace. */
  onStop(link: WorkerLink): void;
  onExit(link: WorkerLink, code: number): void;
}

/** The pool's side of one worker: the calls sent to it, and their answers. */
export class WorkerLink implements AssignedWorker, Owner, Reader<ToPool> {
  readonly name: string;
  readonly isDaemon = false;
  readonly worker: Worker;
  /** Sent and not answered, in order. The worker has claimed a prefix of them. */
  readonly calls: List<Call> = new List();
  readonly pace: Pace = new Pace();
  /** False once it is told to stop, or has exited. */
  isServing = true;
  answered = 0;
  /** Why it is exiting, if it has said so. */
  failure: { error: unknown } | undefined;

  readonly #events: LinkEvents;
  readonly #grace: number;
  readonly #mailbox: Mailbox<ToPool, ToWorker>;
  readonly #nextTicket = newCounter();
  readonly #interrupts = newCounter();
  // Tickets wrap around at 32 bits, as the shared counter does.
  #issued = 0;
  #batch: Request[] = [];
  #keepsAlive = true;

  constructor(events: LinkEvents, url: string, name: string, grace: number) {
    this.#events = events;
    this.name = name;
    this.#grace = grace;
    const [here, address] = newAddresses();
    const nextTicket = this.#nextTicket;
    const interrupts = this.#interrupts;
    this.worker = spawnWorker({ url, name, address, nextTicket, interrupts });
    this.#mailbox = new Mailbox(here, this);
    this.#mailbox.listen();
    this.worker.on(
      "error",
      (error) => this.failure ??= { error: explain(error) },
    );
    // Through a promise, as Deno emits this from inside `terminate`.
    new Promise<number>((exit) => this.worker.once("exit", exit)).then(
      (code) => {
        this.isServing = false;
        this.#mailbox.close();
        events.onExit(this, code);
      },
    );
  }

  /** Adds `call` to the next batch, or sends it alone, or fails it. */
  send(call: Call): void {
    const request = call.toRequest(this.#issued, this.#grace);
    if (call.isPlain) this.#batch.push(request);
    else {
      this.#sendBatch();
      try {
        this.#mailbox.post(["calls", [request]]);
      } catch (cause) {
        return call.failAtOnce(cloneError(show(call.name), cause));
      }
    }
    this.#issued = this.#issued + 1 | 0;
    this.calls.push(call);
    call.worker = this;
  }

  /** Sends the batch. The worker keeps the process alive while it has calls. */
  flush(): void {
    this.#sendBatch();
    this.#keepAlive(this.calls.size > 0 || !this.isServing);
  }

  /** Takes back the calls that are not claimed. Then only the last can be running. */
  recall(): void {
    if (this.calls.size === 0) return;
    const first = Atomics.exchange(this.#nextTicket, 0, this.#issued);
    for (let left = this.#issued - first | 0; left > 0; left--) {
      this.#events.onRecall(this.release(this.calls.last)!);
    }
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
    const reason = pack(call.reason);
    Atomics.add(this.#interrupts, 0, 1);
    this.#mailbox.post(["interrupt", call.ticket, reason]);
    this.#stopUnlessSettled(call, this.#grace);
  }

  stop(): void {
    if (!this.isServing) return;
    this.isServing = false;
    this.#keepAlive(true);
    this.worker.terminate();
  }

  onMessage(message: ToPool): void {
    if (typeof message !== "object") return this.#answered()?.succeed(message);
    if (message[0] === "print") return writeOutput(message[1], message[2]);
    if (message[0] === "end me") return this.stop();
    if (message[0] === "broken") {
      this.failure ??= { error: unpack(message[1]) };
      return;
    }
    const call = this.calls.first;
    // A call that was given up on may still be heard from.
    if (call === undefined) return;
    switch (message[0]) {
      case "value":
        return this.#answered()?.succeed(message[1]);
      case "error":
        return this.#answered()?.fail(withReason(unpack(message[1]), call));
      case "timed out":
        return this.#answered()?.fail(timeoutError(call.timeout, this), {
          quiet: true,
        });
      case "stopped":
        return this.#giveUp(call);
      case "started":
        return this.#stopUnlessSettled(call, call.timeout + this.#grace);
      case "send args":
        return this.#sendArgs(call);
    }
  }

  onUnreadable(cause: unknown): void {
    const name = show(this.calls.first?.name);
    const message = `Cannot read the result of ${name}: ${messageOf(cause)}`;
    this.#answered()?.fail(new IllegalStateError(message, { cause }));
  }

  #sendBatch(): void {
    if (this.#batch.length === 0) return;
    this.#mailbox.post(["calls", this.#batch]);
    this.#batch = [];
  }

  #sendArgs(call: Call): void {
    if (!this.isServing) return;
    this.#mailbox.post(["args follow"]);
    try {
      this.#mailbox.post(["args", call.moved!.args], call.moved!.buffers);
    } catch (cause) {
      this.#mailbox.post(["no args", pack(cloneError(show(call.name), cause))]);
    }
  }

  #keepAlive(keepsAlive: boolean): void {
    if (keepsAlive === this.#keepsAlive) return;
    this.#keepsAlive = keepsAlive;
    if (keepsAlive) this.worker.ref();
    else this.worker.unref();
  }

  /** Takes out the oldest call, for the caller to settle. */
  #answered(): Call | undefined {
    const call = this.release(this.calls.first);
    if (call === undefined) return;
    // Ended first: feeding the worker reads the clock, and must not expire this.
    call.end();
    this.answered++;
    this.#events.onAnswer(this);
    return call;
  }

  #stopUnlessSettled(call: Call, seconds: number): void {
    call.unlessSettledIn(seconds, () => {
      this.#mailbox.read();
      if (call.worker === undefined) return;
      // After this the worker can start no other call, so none dies with it.
      this.recall();
      if (this.calls.last === call) this.#giveUp(call);
    });
  }

  #giveUp(call: Call): void {
    this.stop();
    this.recall();
    this.release(call);
    const error = call.isInterrupted()
      ? interruptedError(call.reason)
      : timeoutError(call.limit, this);
    error.message += `; ${
      show(call.name)
    } did not stop, so its worker was ended`;
    this.#events.onStop(this);
    call.fail(error, { quiet: true });
  }
}

// The worker had only a copy of the reason, and does not send it back.
function withReason(error: unknown, call: Call): unknown {
  if (error instanceof InterruptedError && call.reason !== undefined) {
    const cause = { value: call.reason, writable: true, configurable: true };
    Object.defineProperty(error, "cause", cause);
  }
  return error;
}
