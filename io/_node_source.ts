import type { Readable } from "node:stream";
import { badArgument } from "../_core/check.ts";
import { Deferred } from "../_core/promise.ts";
import { isStandardInput, streamName } from "./_location.ts";

/**
 * A Node stream. It flows only while a read is pending, so standard input keeps
 * what nobody asked for, and does not hold the process once it is let go.
 */
export class NodeSource {
  readonly name: string;
  readonly wasUsed: boolean;
  readonly decodes: string | null;
  readonly #stream: Readable;
  readonly #stopWatching: () => void;
  readonly #chunks: unknown[] = [];
  #end: { error?: unknown } | undefined = undefined;
  #isClosed = false;
  #changed: Deferred<void> | undefined = undefined;

  constructor(stream: Readable) {
    this.name = streamName(stream);
    this.wasUsed = stream.readableDidRead && !isStandardInput(stream);
    this.decodes = stream.readableEncoding;
    this.#stream = stream;
    // As a child's output does once the child has exited.
    if (
      this.wasUsed && stream.readableFlowing && !stream.listenerCount("data")
    ) {
      const rule =
        "not be a stream that was used, and is flowing with no reader";
      this.#finish(badArgument("read", "input", rule, stream));
    }
    // From now on, or data could be lost before the first read, and an error
    // would end the process.
    stream.pause().on("data", this.#onData);
    this.#stopWatching = process.getBuiltinModule("node:stream").finished(
      stream,
      { writable: false },
      (error) => this.#finish(error),
    );
  }

  async read(): Promise<unknown> {
    const stream = this.#stream;
    while (this.#chunks.length === 0 && this.#end === undefined) {
      this.#changed = new Deferred();
      // With such a listener it does not flow: each `read` emits the data.
      if (stream.listenerCount("readable") === 0) stream.resume();
      else if (stream.read() === null) stream.once("readable", this.#wake);
      await this.#changed.promise;
    }
    if (this.#chunks.length > 0) return this.#chunks.shift();
    if (this.#end?.error) throw this.#end.error;
  }

  close(): void {
    // A second pause could stop the next reader of standard input.
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#stream.off("data", this.#onData).off("readable", this.#wake);
    if (isStandardInput(this.#stream)) {
      this.#stopWatching();
      this.#stream.pause();
    } else this.#stream.destroy();
    this.#finish();
  }

  readonly #wake = (): void => this.#changed?.resolve();

  readonly #onData = (chunk: unknown): void => {
    this.#stream.pause();
    this.#chunks.push(chunk);
    this.#wake();
  };

  #finish(error?: unknown): void {
    this.#end ??= { error };
    this.#wake();
  }
}
