import { ready } from "../_core/promise.ts";
import { NumberRing } from "./_number_ring.ts";

/** The runtime's `MessagePort`, as far as a mailbox uses it. */
interface Port {
  postMessage(message: unknown, transfer?: readonly object[]): void;
  close(): void;
}

/** What one side needs to open its mailbox. It can be sent to a worker. */
export interface Address {
  readonly port: Port;
  /** How many messages were ever posted to this side, and to the other. */
  readonly inbound: Int32Array;
  readonly outbound: Int32Array;
  /** The memory of a `NumberRing` for each direction. */
  readonly inRing: SharedArrayBuffer;
  readonly outRing: SharedArrayBuffer;
}

export interface Reader<In> {
  onMessage(message: In): void;
  /** Stands for one message that could not be deserialized. */
  onUnreadable(error: unknown): void;
}

/** A counter in shared memory, on a cache line of its own. */
export function newCounter(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(128));
}

export function newAddresses(): [Address, Address] {
  const { MessageChannel } = process.getBuiltinModule("node:worker_threads");
  const { port1, port2 } = new MessageChannel();
  const [one, two] = [newCounter(), newCounter()];
  const [a, b] = [NumberRing.newMemory(), NumberRing.newMemory()];
  return [
    { port: port1 as Port, inbound: one, outbound: two, inRing: a, outRing: b },
    { port: port2 as Port, inbound: two, outbound: one, inRing: b, outRing: a },
  ];
}

/**
 * One end of a message channel whose messages are counted in shared memory. So
 * synchronous code can look for mail at the cost of one load, or block for it.
 * The port has no listener, which could take a message out of turn.
 */
export class Mailbox<In, Out> {
  readonly #address: Address;
  readonly #reader: Reader<In>;
  readonly #receive = process.getBuiltinModule("node:worker_threads")
    .receiveMessageOnPort as (port: unknown) => { message: In } | undefined;
  readonly #inRing: NumberRing;
  readonly #outRing: NumberRing;
  // These wrap around with the shared counters, so only differences are compared.
  #received = 0;
  #posted = 0;
  #isOpen = true;

  constructor(address: Address, reader: Reader<In>) {
    this.#address = address;
    this.#reader = reader;
    this.#inRing = new NumberRing(address.inRing);
    this.#outRing = new NumberRing(address.outRing);
  }

  /** Throws, and posts nothing, if `message` cannot be cloned. */
  post(message: Out, transfer?: readonly object[]): void {
    const { port, outbound } = this.#address;
    const isInRing = typeof message === "number" &&
      this.#outRing.put(this.#posted, message);
    if (!isInRing) port.postMessage(message, transfer);
    this.#posted = this.#posted + 1 | 0;
    Atomics.add(outbound, 0, 1);
    Atomics.notify(outbound, 0);
  }

  /** Reads what is there now, and not what comes meanwhile. */
  read(): void {
    const posted = Atomics.load(this.#address.inbound, 0);
    while ((posted - this.#received | 0) > 0 && this.#readOne());
  }

  /** Blocks the whole thread until there is mail, for `ms` at most, and reads. */
  block(ms: number): void {
    Atomics.wait(this.#address.inbound, 0, this.#received, ms);
    this.read();
  }

  /** Reads mail as it comes, until closed. Does not keep the thread alive. */
  async listen(): Promise<void> {
    while (this.#isOpen) {
      const wait = Atomics.waitAsync(this.#address.inbound, 0, this.#received);
      await (wait.async ? wait.value : ready(undefined));
      if (this.#isOpen) this.read();
    }
  }

  /** Reads all that is left: the sender may have died before counting it. */
  close(): void {
    while (this.#readOne());
    this.#isOpen = false;
    this.#address.port.close();
    Atomics.notify(this.#address.inbound, 0);
  }

  #readOne(): boolean {
    let mail: { message: In } | undefined;
    try {
      const number = this.#inRing.take(this.#received);
      mail = number === undefined
        ? this.#receive(this.#address.port)
        : { message: number as In };
    } catch (error) {
      this.#received = this.#received + 1 | 0;
      this.#reader.onUnreadable(error);
      return true;
    }
    if (mail === undefined) return false;
    this.#received = this.#received + 1 | 0;
    this.#reader.onMessage(mail.message);
    return true;
  }
}
