import { Deque } from "@std/data-structures/deque";
import { ignore } from "../_core/promise.ts";
import { Mailbox, type Message, type Reader } from "./_mailbox.ts";
import { cloneError, pack, type Packed, unpack } from "./_pack_error.ts";
import {
  claim,
  LINGER_MS,
  type Request,
  type ToPool,
  type ToWorker,
  type WorkerData,
} from "./_worker_protocol.ts";

/** What an inbox passes on at once. */
export interface InboxEvents {
  onInterrupt(ticket: number, reason: unknown): void;
  onMore(ticket: number): void;
  /** Mail has been lost, so no further call may start. */
  onCrash(error: unknown): void;
}

/** A request, or what stands for one that could not be read. */
export type Received = Request & { readonly failure?: Packed };

type Verdict = Message<Pick<ToWorker, "args" | "no args" | "recalled">>;

/** In a worker: keeps the pool's requests until their turn, and claims them. */
export class Inbox implements Reader<ToWorker> {
  readonly mailbox: Mailbox<ToWorker, ToPool>;
  /** That of the request which was taken last. */
  ticket = -1;
  /** Whether the pool has asked the worker to end. */
  isEnded = false;
  readonly #data: WorkerData;
  readonly #events: InboxEvents;
  readonly #requests = new Deque<Received>();
  #interruptsRead = 0;
  #verdict: Verdict | undefined;
  #wake: () => void = ignore;

  constructor(data: WorkerData, events: InboxEvents) {
    this.#data = data;
    this.#events = events;
    this.mailbox = new Mailbox(data.address, this);
  }

  get isInterruptDue(): boolean {
    return Atomics.load(this.#data.interrupts, 0) !== this.#interruptsRead;
  }

  /** The next request, if there is one or it comes at once. */
  take(): Received | undefined {
    if (this.#requests.length === 0) this.mailbox.block(LINGER_MS);
    const request = this.#requests.popFront();
    if (request !== undefined) this.ticket = this.ticket + 1 | 0;
    return request;
  }

  /** Resolves when there is a request, or `isEnded`. */
  arrival(): Promise<void> {
    return new Promise((wake) => this.isEnded ? wake() : this.#wake = wake);
  }

  /**
   * Claims the request that was taken last. Gives its arguments, or `undefined`
   * if it was recalled. Throws if it is claimed and they did not get across.
   */
  claim(request: Received, wantsArgs: boolean): readonly unknown[] | undefined {
    const { ticket } = this;
    if (request.args !== undefined) {
      if (!claim(this.#data.nextTicket, ticket)) return undefined;
      if (request.failure !== undefined) throw unpack(request.failure);
      return request.args;
    }
    // Blocking, so that no stray timer can crash the worker meanwhile.
    this.mailbox.send("claim", { ticket, wantsArgs });
    while (this.#verdict === undefined) this.mailbox.block(Infinity);
    const verdict = this.#verdict;
    this.#verdict = undefined;
    if (verdict.kind === "no args") throw unpack(verdict.body);
    return verdict.body;
  }

  onMessage(message: Message<ToWorker>): void {
    switch (message.kind) {
      case "call":
        this.#requests.pushBack(message.body);
        return this.#wakeOnce();
      case "end":
        this.isEnded = true;
        return this.#wakeOnce();
      case "interrupt": {
        this.#interruptsRead = this.#interruptsRead + 1 | 0;
        const { ticket, reason } = message.body;
        return this.#events.onInterrupt(ticket, unpack(reason));
      }
      case "roll call":
        return this.mailbox.send("present", undefined);
      case "more":
        return this.#events.onMore(message.body);
      default:
        this.#verdict = message;
    }
  }

  onUnreadable(kind: keyof ToWorker, cause: unknown): void {
    const failure = pack(cloneError("worker", cause));
    if (kind === "args") this.onMessage({ kind: "no args", body: failure });
    else if (kind === "call") {
      const body: Received = { name: "", args: [], failure };
      this.onMessage({ kind, body });
    } else this.#events.onCrash(cause);
  }

  #wakeOnce(): void {
    this.#wake();
    this.#wake = ignore;
  }
}
