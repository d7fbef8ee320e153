import { ready } from "../_core/promise.ts";
import { openParcel, type Parcel, type Port, postParcel } from "./_parcel.ts";
import { isHeavy } from "./_reachable.ts";
import { newRing, RingReader, RingWriter } from "./_ring.ts";

/** One message of a protocol, which gives the type of the body for each kind. */
export type Message<Protocol> = {
  [Kind in keyof Protocol]: { kind: Kind; body: Protocol[Kind] };
}[keyof Protocol];

export interface Reader<In> {
  onMessage(message: Message<In>): void;
  /** Stands for a message whose body could not be deserialized. */
  onUnreadable(kind: keyof In, error: unknown): void;
}

/** One direction of a channel. */
interface Lane {
  /** How many messages were ever posted. */
  readonly count: Int32Array;
  /** 1 while the reader deserializes a body, which can take long. */
  readonly reading: Int32Array;
  readonly ring: SharedArrayBuffer;
}

/** What one side needs to open its mailbox. It can be sent to a worker. */
export interface Address {
  readonly port: Port;
  readonly inbound: Lane;
  readonly outbound: Lane;
}

/** A counter in shared memory, on a cache line of its own. */
export function newCounter(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(128));
}

export function newAddresses(): [Address, Address] {
  const { MessageChannel } = process.getBuiltinModule("node:worker_threads");
  const { port1, port2 } = new MessageChannel();
  const newLane = (): Lane => ({
    count: newCounter(),
    reading: newCounter(),
    ring: newRing(),
  });
  const [there, back] = [newLane(), newLane()];
  return [
    { port: port1 as Port, inbound: back, outbound: there },
    { port: port2 as Port, inbound: there, outbound: back },
  ];
}

/**
 * One end of a channel between two threads. Its messages are counted in shared
 * memory, so synchronous code can look for mail with one load, or block for it.
 *
 * A message is a frame in a ring. A body that cannot go there goes through the
 * port, and if the ring is full its kind follows it. The port has no listener,
 * which could take a message out of turn.
 */
export class Mailbox<In, Out> {
  readonly #address: Address;
  readonly #reader: Reader<In>;
  readonly #receive = process.getBuiltinModule("node:worker_threads")
    .receiveMessageOnPort as (
      port: unknown,
    ) => { message: unknown } | undefined;
  readonly #inRing: RingReader;
  readonly #outRing: RingWriter;
  // These wrap around with the shared counters, so only differences are compared.
  #received = 0;
  #posted = 0;
  #flushed = 0;
  #isOpen = true;
  #isInBatch = false;

  constructor(address: Address, reader: Reader<In>) {
    this.#address = address;
    this.#reader = reader;
    this.#inRing = new RingReader(address.inbound.ring);
    this.#outRing = new RingWriter(address.outbound.ring);
  }

  /** Whether the other side is deserializing a body. */
  get isBeingRead(): boolean {
    return Atomics.load(this.#address.outbound.reading, 0) === 1;
  }

  /** Posts and flushes. Throws, and posts nothing, if `body` cannot be cloned. */
  send<Kind extends keyof Out & string>(
    kind: Kind,
    body: Out[Kind],
    transfer?: readonly object[],
  ): void {
    if (transfer !== undefined || !this.#write(kind, body, 0)) {
      this.#clone(kind, body, transfer);
    }
    this.#publish();
  }

  /**
   * Posts for the next `flush`. With `onlyIfLight`, refuses a heavy body. The body
   * and its fields must be the library's own plain objects and arrays.
   */
  post<Kind extends keyof Out & string>(
    kind: Kind,
    body: Out[Kind],
    onlyIfLight: boolean,
  ): boolean {
    if (this.#write(kind, body, 2)) return true;
    if (onlyIfLight && isHeavy(body)) return false;
    this.#clone(kind, body, undefined);
    return true;
  }

  /**
   * Lets the other side see what was posted, and wakes it. That is costly, so
   * what is posted in answer to a batch of mail waits for the end of the batch.
   */
  flush(): void {
    if (!this.#isInBatch) this.#publish();
  }

  /** Reads what is there now, and not what comes meanwhile. */
  read(): void {
    const posted = Atomics.load(this.#address.inbound.count, 0);
    while ((posted - this.#received | 0) > 0 && this.#readOne());
  }

  /** Blocks the whole thread until there is mail, for `ms` at most, and reads. */
  block(ms: number): void {
    Atomics.wait(this.#address.inbound.count, 0, this.#received, ms);
    this.read();
  }

  /** Reads mail as it comes, until closed. Does not keep the thread alive. */
  async listen(): Promise<void> {
    const { count } = this.#address.inbound;
    while (this.#isOpen) {
      const wait = Atomics.waitAsync(count, 0, this.#received);
      await (wait.async ? wait.value : ready(undefined));
      this.#isInBatch = true;
      if (this.#isOpen) this.read();
      this.#isInBatch = false;
      this.#publish();
    }
  }

  /** Reads all that is left: the sender may have died before counting it. */
  close(): void {
    while (this.#readOne());
    this.#isOpen = false;
    this.#address.port.close();
    Atomics.notify(this.#address.inbound.count, 0);
  }

  #publish(): void {
    if (this.#flushed === this.#posted) return;
    const { count } = this.#address.outbound;
    Atomics.store(count, 0, this.#flushed = this.#posted);
    Atomics.notify(count, 0);
  }

  #write(kind: string, body: unknown, ownDepth: number): boolean {
    if (!this.#outRing.write(this.#posted, kind, true, body, ownDepth)) {
      return false;
    }
    this.#posted = this.#posted + 1 | 0;
    return true;
  }

  #clone(kind: string, body: unknown, transfer?: readonly object[]): void {
    const { port } = this.#address;
    postParcel(port, body, transfer);
    if (!this.#outRing.write(this.#posted, kind, false, undefined)) {
      port.postMessage(kind);
    }
    this.#posted = this.#posted + 1 | 0;
  }

  #readOne(): boolean {
    const frame = this.#inRing.read(this.#received);
    if (!frame?.hasBody) return this.#readFromPort(frame?.kind);
    this.#received = this.#received + 1 | 0;
    this.#reader.onMessage(frame as unknown as Message<In>);
    return true;
  }

  #readFromPort(kind: unknown): boolean {
    const { port, inbound } = this.#address;
    let body: unknown;
    let failure: { error: unknown } | undefined;
    try {
      Atomics.store(inbound.reading, 0, 1);
      const mail = this.#receive(port);
      if (mail === undefined) return false;
      body = openParcel(mail.message as Parcel);
    } catch (error) {
      failure = { error };
    } finally {
      Atomics.store(inbound.reading, 0, 0);
    }
    kind ??= this.#receive(port)?.message;
    if (kind === undefined) return false;
    this.#received = this.#received + 1 | 0;
    if (failure) this.#reader.onUnreadable(kind as keyof In, failure.error);
    else this.#reader.onMessage({ kind, body } as Message<In>);
    return true;
  }
}
