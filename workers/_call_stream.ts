import { Deque } from "@std/data-structures/deque";
import { ignore, rejection } from "../_core/promise.ts";
import { reportFailure } from "../_core/report.ts";
import {
  endOfIteration,
  type ResultSource,
  stoppingOnFailure,
} from "../_core/result_iterator.ts";
import { currentScope } from "../_core/scope.ts";
import { interruptedError } from "../_core/scope_errors.ts";
import { WaitQueue } from "../_core/wait_queue.ts";
import type { Receiver } from "../_pool/job.ts";
import type { Call, Sink } from "./_call.ts";
import { STREAM_STEP } from "./_worker_protocol.ts";

type Step = IteratorResult<unknown>;

/** The values that one call yields, and then its outcome. */
export class CallStream implements ResultSource<unknown>, Receiver, Sink {
  isLeft = false;
  readonly #submit: (stream: CallStream) => Call;
  readonly #values = new Deque<Step>();
  readonly #readers = new WaitQueue<void, Step>({
    resource: { title: "stream", holders: () => [this.#call!] },
  });
  #call: Call | undefined;
  #taken = 0;
  // Nothing more will come. The reader gets the values, then `#failure`.
  #isOver = false;
  #failure: { error: unknown } | undefined;
  #cutShort: Error | undefined;
  #settled: Promise<void> = Promise.resolve();
  #onSettled: () => void = ignore;

  /** `submit` is called at the first read, and may throw. */
  constructor(submit: (stream: CallStream) => Call) {
    this.#submit = submit;
  }

  next(): Promise<Step> {
    if (this.#cutShort !== undefined) return rejection(this.#cutShort);
    try {
      currentScope().check();
      if (this.#call === undefined && !this.#isOver) this.#start();
    } catch (error) {
      return stoppingOnFailure(rejection(error), this);
    }
    if (this.#hasValue() && this.#readers.size === 0) {
      return this.#readers.grant(undefined, this.#take());
    }
    const { promise } = this.#readers.add();
    this.#serve();
    return stoppingOnFailure(promise, this);
  }

  /** Interrupts the call, forgets what is unread, and waits for the call's end. */
  stop(): Promise<void> {
    this.#values.clear();
    this.#leave(undefined);
    return this.#settled;
  }

  cutShort(error: Error): void {
    const first = this.#cutShort ??= error;
    this.#readers.failAll(() => first);
  }

  onValue(value: unknown): void {
    if (this.#isOver) return;
    this.#values.pushBack({ done: false, value });
    this.#serve();
  }

  onGap(error: Error): void {
    if (!this.#isOver) this.#leave({ error });
  }

  resolve(): void {
    // Some of the values of an interrupted call have been dropped.
    const call = this.#call!;
    if (call.interrupted) this.reject(interruptedError(call.reason));
    else this.#settle(undefined);
  }

  reject(error: unknown): void {
    if (this.isLeft && this.#call) reportFailure(this.#call.owner, error);
    this.#settle({ error });
  }

  #start(): void {
    const settled = new Promise<void>((resolve) => this.#onSettled = resolve);
    this.#call = this.#submit(this);
    this.#settled = settled;
  }

  #settle(failure: { error: unknown } | undefined): void {
    if (!this.#isOver) this.#failure = failure;
    this.#isOver = true;
    this.#onSettled();
    this.#serve();
  }

  #leave(failure: { error: unknown } | undefined): void {
    this.isLeft = this.#isOver = true;
    this.#failure = failure;
    this.#call?.interrupt("its stream was closed");
    this.#serve();
  }

  #hasValue(): boolean {
    if (!this.isLeft && this.#call?.interrupted) this.#values.clear();
    return this.#values.length > 0;
  }

  #take(): Step {
    const call = this.#call!;
    if (++this.#taken % STREAM_STEP === 0) call.worker?.askForMore(call);
    return this.#values.popFront()!;
  }

  #serve(): void {
    while (this.#readers.first !== undefined) {
      if (this.#hasValue()) this.#readers.shift()!.succeed(this.#take());
      else if (!this.#isOver) return;
      else if (this.#failure === undefined) {
        this.#readers.wakeAll(endOfIteration());
      } else {
        this.#readers.shift()!.fail(this.#failure.error);
        this.#failure = undefined;
      }
    }
  }
}
