import type { Worker } from "node:worker_threads";
import { IllegalStateError } from "../_core/errors.ts";
import { isDeno } from "../_core/runtime.ts";
import { heapLimitMb } from "./_deno_workers.ts";
import type { Host, HostEvents } from "./_host.ts";
import { Mailbox, newAddresses, newCounter } from "./_mailbox.ts";
import { isBun } from "./_runtimes.ts";
import type {
  Request,
  ToPool,
  ToWorker,
  WorkerData,
  WorkerSpec,
} from "./_worker_protocol.ts";

/** A worker thread, from outside. `program` is the URL of what it runs. */
export class ThreadHost implements Host {
  readonly nextTicket: Int32Array = newCounter();
  readonly needsWatch: boolean = isDeno();
  readonly #interrupts = newCounter();
  readonly #watched = newCounter();
  readonly #worker: Worker;
  readonly #mailbox: Mailbox<ToPool, ToWorker>;

  constructor(program: string, spec: WorkerSpec, events: HostEvents) {
    const [here, address] = newAddresses();
    const worker = this.#worker = spawn(program, {
      ...spec,
      address,
      nextTicket: this.nextTicket,
      interrupts: this.#interrupts,
      watched: this.#watched,
    });
    this.#mailbox = new Mailbox(here, events);
    this.#mailbox.listen();
    let failure: { error: unknown } | undefined;
    worker.on("error", (error) => failure ??= { error });
    // Through a promise, as Deno emits this from inside `terminate`.
    new Promise<number>((exit) => worker.once("exit", exit)).then((code) => {
      events.onDeath();
      this.#mailbox.close();
      events.onExit(code, failure);
    });
  }

  get isWatched(): boolean {
    return Atomics.load(this.#watched, 0) === 1;
  }

  get isReading(): boolean {
    return this.#mailbox.isBeingRead;
  }

  send<Kind extends keyof ToWorker>(
    kind: Kind,
    body: ToWorker[Kind],
    transfer?: readonly object[],
  ): void {
    if (kind === "interrupt") Atomics.add(this.#interrupts, 0, 1);
    this.#mailbox.send(kind, body, transfer);
  }

  offer(request: Request, onlyIfLight: boolean): boolean {
    return this.#mailbox.post("call", request, onlyIfLight);
  }

  flush(): void {
    this.#mailbox.flush();
  }

  catchUp(then: () => void): void {
    this.#mailbox.read();
    then();
  }

  holdProcess(shouldHold: boolean): void {
    if (shouldHold) this.#worker.ref();
    else this.#worker.unref();
  }

  busyTime(): Promise<number> {
    const worker = this.#worker;
    // Bun has both functions, and neither answers for a worker that spins.
    if (isBun()) {
      throw new IllegalStateError(
        "Cannot measure worker: this runtime does not give a thread's CPU time",
      );
    }
    // Time outside the event loop's wait, so a blocking call counts as well.
    if (typeof worker.cpuUsage !== "function") {
      return Promise.resolve(worker.performance.eventLoopUtilization().active);
    }
    // It fails for a thread that has not started.
    return (async () => await worker.cpuUsage())()
      .then(({ user, system }) => (user + system) / 1000, () => 0);
  }

  stop(): void {
    this.#worker.terminate();
  }
}

function spawn(program: string, data: WorkerData): Worker {
  const { Worker } = process.getBuiltinModule("node:worker_threads");
  // A worker cannot start from an `https:` URL, as ours is under `jsr:`.
  const entry = `import { main } from ${JSON.stringify(program)}; main();`;
  // On Deno, a worker with no limit of its own aborts the process at a full heap.
  const heap = data.maxMemory ?? (isDeno() ? heapLimitMb() : undefined);
  return new Worker(
    new URL(`data:text/javascript,${encodeURIComponent(entry)}`),
    {
      name: data.name,
      workerData: data,
      transferList: [data.address.port as never],
      env: data.env && { ...process.env, ...data.env },
      resourceLimits: heap ? { maxOldGenerationSizeMb: heap } : undefined,
    },
  );
}
