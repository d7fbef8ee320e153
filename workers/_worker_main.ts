// The program of a worker thread: it runs the pool's calls, one at a time.
import { Deque } from "@std/data-structures/deque";
import { isPromiseLike, messageOf, show } from "../_core/check.ts";
import { newContextVariable } from "../_core/context.ts";
import {
  IllegalArgumentError,
  IllegalStateError,
  InterruptedError,
} from "../_core/errors.ts";
import { ignore, isInterruption, ready } from "../_core/promise.ts";
import { isDeno } from "../_core/runtime.ts";
import { rootScope, runIn, Scope } from "../_core/scope.ts";
import { runWatched, watchHeap } from "./_deno_workers.ts";
import { Mailbox, type Reader } from "./_mailbox.ts";
import { cloneError, pack, unpack } from "./_pack_error.ts";
import { forwardOutput } from "./_worker_output.ts";
import {
  isBare,
  LINGER_MS,
  type Request,
  type ToPool,
  type ToWorker,
  type WorkerData,
} from "./_worker_protocol.ts";
import { takeMark } from "./transfer.ts";

export function main(): void {
  const { workerData } = process.getBuiltinModule("node:worker_threads");
  new Server(workerData).serve();
}

interface Running {
  readonly ticket: number;
  readonly name: string;
  readonly scope: Scope;
}

/** Stands for a request that could not be read. */
type Unread = readonly [ticket: number, name: undefined, cause: unknown];

class Server implements Reader<ToWorker> {
  readonly #data: WorkerData;
  readonly #mailbox: Mailbox<ToWorker, ToPool>;
  readonly #requests = new Deque<Request | Unread>();
  // Tells which call an uncaught error came from, also after that call's end.
  readonly #origin = newContextVariable<Running>();

  #interruptsRead = 0;
  #lastTicket = -1;
  #argsFollow = false;
  #exports: Record<string, unknown> = {};
  #running: Running | undefined;
  #args: Extract<ToWorker, { 0: "args" | "no args" }> | undefined;
  #wake: () => void = ignore;
  #isBroken = false;

  // A check may come with the stack all but full, where reading can lose mail.
  // So it reads only for an interrupt, and after an overflow no call starts.
  readonly #probe = (): void => {
    if (!this.#isInterruptDue()) return;
    try {
      this.#mailbox.read();
    } catch (error) {
      this.#isBroken = true;
      throw error;
    }
  };

  constructor(data: WorkerData) {
    this.#data = data;
    this.#mailbox = new Mailbox(data.address, this);
  }

  async serve(): Promise<void> {
    rootScope.owner = { name: this.#data.name, isDaemon: false };
    forwardOutput((...output) => this.#mailbox.post(["print", ...output]));
    for (const event of ["uncaughtException", "unhandledRejection"] as const) {
      process.on(event, (error: unknown) => {
        // A module that has a handler of its own decides for itself.
        if (process.listenerCount(event) === 1) this.#crash(error);
      });
    }
    // Only the pool ends this thread.
    setInterval(ignore, 2 ** 31 - 1);
    if (isDeno()) {
      watchHeap(() => {
        this.#mailbox.post(["broken", pack(new Error("out of memory"))]);
        this.#quit();
      });
    }
    try {
      this.#exports = await import(this.#data.url);
    } catch (error) {
      this.#mailbox.post(["broken", pack(error)]);
      return this.#quit();
    }
    this.#mailbox.listen();
    while (!this.#isBroken) {
      if (this.#requests.length === 0) this.#mailbox.block(LINGER_MS);
      const request = this.#requests.popFront();
      if (request === undefined) await new Promise<void>((f) => this.#wake = f);
      else if (!this.#claim(request[0])) continue;
      else if (request[1] !== undefined) await this.#run(request);
      else this.#postError(cloneError("worker", request[2]));
    }
  }

  onMessage(message: ToWorker): void {
    this.#argsFollow = message[0] === "args follow";
    if (message[0] === "calls") this.#accept(message[1]);
    else if (message[0] === "interrupt") {
      this.#interruptsRead = this.#interruptsRead + 1 | 0;
      if (this.#running?.ticket !== message[1]) return;
      this.#running.scope.interrupt(unpack(message[2]));
    } else if (message[0] !== "args follow") this.#args = message;
  }

  // A call that has an object among its arguments has a message to itself.
  onUnreadable(cause: unknown): void {
    if (this.#argsFollow) {
      this.onMessage(["no args", pack(cloneError("worker", cause))]);
    } else if (this.#isInterruptDue()) this.#crash(cause);
    else this.#accept([[this.#lastTicket + 1 | 0, undefined, cause]]);
  }

  #accept(requests: (Request | Unread)[]): void {
    for (const request of requests) {
      this.#requests.pushBack(request);
      this.#lastTicket = request[0];
    }
    this.#wake();
  }

  #isInterruptDue(): boolean {
    return Atomics.load(this.#data.interrupts, 0) !== this.#interruptsRead;
  }

  #claim(ticket: number): boolean {
    const { nextTicket } = this.#data;
    return Atomics.compareExchange(nextTicket, 0, ticket, ticket + 1) ===
      ticket;
  }

  #run(request: Request): Promise<void> {
    const [ticket, name, args, timeout = Infinity, hasMoved, stopAfter] =
      request;
    const scope = new Scope(rootScope.owner);
    scope.open(rootScope);
    scope.probe = this.#probe;
    const running = this.#running = { ticket, name, scope };
    let code: (...args: unknown[]) => unknown;
    try {
      code = this.#find(name);
      // Before the call is watched: this waits for the pool, which may be busy.
      if (hasMoved) Object.assign(args, this.#fetchArgs());
    } catch (error) {
      return this.#answer(running, true, error);
    }
    let failed = false;
    let outcome: unknown;
    const attempt = (): void => {
      try {
        if (timeout !== Infinity) this.#mailbox.post(["started"]);
        scope.limitTo(timeout);
        outcome = this.#origin
          .run(running, () => runIn(scope, () => code(...args)));
        if (isPromiseLike(outcome)) outcome = Promise.resolve(outcome);
      } catch (error) {
        failed = true;
        outcome = error;
      }
    };
    if (stopAfter === undefined) attempt();
    else if (!runWatched(stopAfter, attempt)) {
      this.#mailbox.post(["stopped"]);
      this.#quit();
    }
    if (!failed && outcome instanceof Promise) {
      return outcome.then(
        (value) => this.#answer(running, false, value),
        (error) => this.#answer(running, true, error),
      );
    }
    return this.#answer(running, failed, outcome);
  }

  #find(name: string): (...args: unknown[]) => unknown {
    const exports = this.#exports;
    const code = exports[name];
    if (typeof code === "function") return code as () => unknown;
    const names = Object.keys(exports)
      .filter((key) => typeof exports[key] === "function");
    throw new IllegalArgumentError(
      `Cannot call worker: name must be a function that ${this.#data.url} ` +
        `exports (${names.join(", ") || "it has none"}), received ${
          show(name)
        }`,
    );
  }

  // Blocking, so that no stray timer can crash the worker while they move.
  #fetchArgs(): Record<number, unknown> {
    this.#mailbox.post(["send args"]);
    while (this.#args === undefined) this.#mailbox.block(Infinity);
    const answer = this.#args;
    this.#args = undefined;
    if (answer[0] === "no args") throw unpack(answer[1]);
    return answer[1];
  }

  #answer(call: Running, failed: boolean, outcome: unknown): Promise<void> {
    // Notices a timeout that the call itself never checked. It comes first, as
    // the mail that it reads can end the call.
    call.scope.isInterrupted();
    if (call === this.#running) {
      call.scope.end();
      this.#running = undefined;
      if (call.scope.interruption?.timedOut) this.#mailbox.post(["timed out"]);
      else if (failed) this.#postError(withoutReason(outcome, call.scope));
      else this.#postResult(call.name, outcome);
      if (this.#isBroken) this.#quit();
    }
    return ready(undefined);
  }

  #postResult(name: string, value: unknown): void {
    if (isBare(value)) return this.#mailbox.post(value);
    try {
      this.#mailbox.post(["value", value], takeMark(value));
    } catch (cause) {
      const what = `Cannot return the result of ${show(name)}`;
      this.#postError(
        new IllegalStateError(`${what}: ${messageOf(cause)}`, { cause }),
      );
    }
  }

  #postError(error: unknown): void {
    this.#mailbox.post(["error", pack(error)]);
  }

  // The state of the module is now in doubt, so no further call starts. The
  // running one fails, unless the error is known to come from an earlier one.
  #crash(error: unknown): void {
    const running = this.#running;
    const origin = this.#origin.getStore() ?? running;
    if (isInterruption(error, origin?.scope)) return;
    this.#isBroken = true;
    if (running !== undefined && origin === running) {
      this.#answer(running, true, error);
      return;
    }
    this.#mailbox.post(["broken", pack(error)]);
    if (running === undefined) this.#quit();
  }

  #quit(): void {
    this.#isBroken = true;
    this.#running = undefined;
    this.#mailbox.post(["end me"]);
  }
}

// The pool has the interrupt's reason, and puts it back.
function withoutReason(error: unknown, scope: Scope): unknown {
  if (error instanceof InterruptedError && error.cause === scope.reason) {
    delete error.cause;
  }
  return error;
}
