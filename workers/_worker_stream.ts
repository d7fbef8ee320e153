// In a worker: the other end of a `CallStream`.
import { badArgument, show } from "../_core/check.ts";
import { isSource, Source } from "../_core/source.ts";
import { Semaphore } from "../sync/semaphore.ts";
import { STREAM_AHEAD, STREAM_STEP } from "./_worker_protocol.ts";

/** Runs a generator no further ahead of its reader than it may. */
export class Pump {
  readonly #room = new Semaphore(STREAM_AHEAD);

  onMore(): void {
    this.#room.release(STREAM_STEP);
  }

  /** Gives each value to `send`. An interrupt or a failure closes the generator. */
  async run(
    name: string,
    result: unknown,
    send: (value: unknown) => void,
  ): Promise<void> {
    const iterable = await result;
    if (!isSource(iterable)) {
      const rule = "be iterable, as that of a generator is";
      throw badArgument(`stream ${show(name)}`, "its result", rule, iterable);
    }
    const source = new Source(iterable as AsyncIterable<unknown>);
    try {
      for (;;) {
        await this.#room.acquire();
        const step = await source.read();
        if (step.done) return;
        send(step.value);
      }
    } finally {
      await source.close();
    }
  }
}
