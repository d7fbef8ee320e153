// The program of a worker thread: it runs the pool's calls, one at a time.
import { isPromiseLike, messageOf, show } from "../_core/check.ts";
import { newContextVariable } from "../_core/context.ts";
import { IllegalStateError, InterruptedError } from "../_core/errors.ts";
import { ignore, isInterruption, ready } from "../_core/promise.ts";
import { isDeno } from "../_core/runtime.ts";
import { rootScope, runIn, Scope } from "../_core/scope.ts";
import { afterTurn } from "../_core/turn.ts";
import { runWatched, watchHeap } from "./_deno_workers.ts";
import type { Mailbox } from "./_mailbox.ts";
import { pack } from "./_pack_error.ts";
import { Inbox, type InboxEvents, type Received } from "./_worker_inbox.ts";
import { type Exported, WorkerModule } from "./_worker_module.ts";
import { forwardOutput } from "./_worker_output.ts";
import type { ToPool, ToWorker, WorkerData } from "./_worker_protocol.ts";
import { Pump } from "./_worker_stream.ts";
import { takeMark } from "./transfer.ts";

export function main(): void {
  const { workerData } = process.getBuiltinModule("node:worker_threads");
  // No module takes itself for the main one, and the path is one that exists.
  process.argv.splice(1, Infinity, process.argv[0]!, ...workerData.argv);
  new Server(workerData).serve();
}

interface Running {
  readonly ticket: number;
  readonly name: string;
  readonly scope: Scope;
  readonly pump: Pump | undefined;
}

class Server implements InboxEvents {
  readonly #data: WorkerData;
  readonly #inbox: Inbox;
  readonly #mailbox: Mailbox<ToWorker, ToPool>;
  // Tells which call an uncaught error came from, also after that call's end.
  readonly #origin = newContextVariable<Running>();
  #running: Running | undefined;
  #isBroken = false;

  // A check may come with the stack all but full, where reading can lose mail.
  // So it reads only for an interrupt, and after an overflow no call starts.
  readonly #probe = (): void => {
    if (!this.#inbox.isInterruptDue) return;
    try {
      this.#mailbox.read();
    } catch (error) {
      this.#isBroken = true;
      throw error;
    }
  };

  constructor(data: WorkerData) {
    this.#data = data;
    this.#inbox = new Inbox(data, this);
    this.#mailbox = this.#inbox.mailbox;
  }

  async serve(): Promise<void> {
    this.#takeOverThread();
    try {
      const module = await WorkerModule.load(this.#data.url);
      this.#mailbox.listen();
      while (!this.#isBroken && !this.#inbox.isEnded) {
        const request = this.#inbox.take();
        await (request ? this.#run(module, request) : this.#inbox.arrival());
      }
      if (!this.#isBroken) await this.#tearDown(module);
    } catch (error) {
      this.#quit({ error });
    }
  }

  onInterrupt(ticket: number, reason: unknown): void {
    if (this.#running?.ticket === ticket) this.#running.scope.interrupt(reason);
  }

  onMore(ticket: number): void {
    if (this.#running?.ticket === ticket) this.#running.pump!.onMore();
  }

  // The state of the module is now in doubt, so no further call starts. The
  // running one fails, unless the error is known to come from an earlier one.
  onCrash(error: unknown): void {
    const running = this.#running;
    const origin = this.#origin.getStore() ?? running;
    if (isInterruption(error, origin?.scope)) return;
    this.#isBroken = true;
    if (running === undefined) this.#quit({ error });
    else if (origin === running) this.#answer(running, true, error);
    else this.#mailbox.send("broken", pack(error));
  }

  #takeOverThread(): void {
    rootScope.owner = { name: this.#data.name, isDaemon: false };
    forwardOutput((output) => this.#mailbox.send("print", output));
    for (const event of ["uncaughtException", "unhandledRejection"] as const) {
      process.on(event, (error: unknown) => {
        // A module that has a handler of its own decides for itself.
        if (process.listenerCount(event) === 1) this.onCrash(error);
      });
    }
    // Only the pool ends this thread.
    setInterval(ignore, 2 ** 31 - 1);
    if (!isDeno()) return;
    watchHeap(() => this.#quit({ error: new Error("out of memory") }));
  }

  #run(module: WorkerModule, request: Received): Promise<void> | undefined {
    const { name } = request;
    const scope = new Scope(rootScope.owner);
    scope.open(rootScope);
    scope.probe = this.#probe;
    const pump = request.isStream && new Pump();
    // Set before the claim, since an interrupt may come right behind that.
    const call = { ticket: this.#inbox.ticket, name, scope, pump };
    this.#running = call;
    const code = module.find(name);
    let args: readonly unknown[] | undefined;
    try {
      args = this.#inbox.claim(request, code !== undefined);
    } catch (error) {
      return this.#answer(call, true, error);
    }
    if (args === undefined) return this.#running = void scope.end();
    if (code !== undefined) return this.#start(call, request, code, args);
    return this.#answer(call, true, module.missingError("name", name));
  }

  #start(
    call: Running,
    { timeout = Infinity, stopAfter }: Received,
    code: Exported,
    args: readonly unknown[],
  ): Promise<void> {
    const invoke = (): unknown => {
      const result = code(...args);
      return call.pump?.run(call.name, result, (value) => {
        if (call === this.#running) this.#sendValue("yield", call, value);
      }) ?? result;
    };
    let failed = false;
    let outcome: unknown;
    const attempt = (): void => {
      try {
        call.scope.limitTo(timeout);
        outcome = this.#origin.run(call, () => runIn(call.scope, invoke));
        if (isPromiseLike(outcome)) outcome = Promise.resolve(outcome);
      } catch (error) {
        failed = true;
        outcome = error;
      }
    };
    if (timeout !== Infinity) this.#mailbox.send("started", undefined);
    if (stopAfter === undefined) attempt();
    else if (!runWatched(stopAfter, attempt, this.#data.watched)) {
      this.#mailbox.send("stopped", undefined);
      this.#quit();
    }
    if (!failed && outcome instanceof Promise) {
      return outcome.then(
        (value) => this.#answer(call, false, value),
        (error) => this.#answer(call, true, error),
      );
    }
    return this.#answer(call, failed, outcome);
  }

  #answer(call: Running, failed: boolean, outcome: unknown): Promise<void> {
    // Notices a timeout that the call itself never checked. It comes first, as
    // the mail that it reads can end the call.
    call.scope.isInterrupted();
    if (call === this.#running) {
      call.scope.end();
      this.#running = undefined;
      try {
        if (call.scope.interruption?.timedOut) {
          this.#mailbox.send("timed out", undefined);
        } else if (failed) throw withoutReason(outcome, call.scope);
        else this.#sendValue("value", call, outcome);
      } catch (error) {
        this.#mailbox.send("error", pack(error));
      }
      if (this.#isBroken) this.#quit();
    }
    return ready(undefined);
  }

  #sendValue(kind: "value" | "yield", call: Running, value: unknown): void {
    try {
      this.#mailbox.send(kind, value, takeMark(value));
    } catch (cause) {
      const what = `Cannot return the result of ${show(call.name)}`;
      throw new IllegalStateError(`${what}: ${messageOf(cause)}`, { cause });
    }
  }

  async #tearDown(module: WorkerModule): Promise<void> {
    const { teardown } = this.#data;
    if (teardown !== undefined) {
      const code = module.find(teardown);
      if (code === undefined) throw module.missingError("teardown", teardown);
      this.#mailbox.send("tearing down", undefined);
      await code();
    }
    // A rejection counts as unhandled only once the event loop has turned.
    afterTurn(() => this.#quit());
  }

  #quit(failure?: { error: unknown }): void {
    this.#isBroken = true;
    this.#running = undefined;
    if (failure) this.#mailbox.send("broken", pack(failure.error));
    this.#mailbox.send("end me", undefined);
  }
}

// The pool has the interrupt's reason, and puts it back.
function withoutReason(error: unknown, scope: Scope): unknown {
  if (error instanceof InterruptedError && error.cause === scope.reason) {
    delete error.cause;
  }
  return error;
}
