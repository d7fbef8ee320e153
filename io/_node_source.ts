import type { Readable } from "node:stream";
import { Deferred } from "../_core/promise.ts";
import { isStandardInput } from "./_location.ts";

/**
 * A Node stream. It flows only while a read is pending, so standard input keeps
 * what nobody asked for, and does not hold the process once it is let go.
 */
export class NodeSource {
  readonly name: string;
  readonly #stream: Readable;
  readonly #stopWatching: () => void;
  readonly #chunks: unknown[] = [];
  #end: { error?: unknown } | undefined = undefined;
  #isClosed = false;
  #changed: Deferred<void> | undefined = undefined;

  constructor(stream: Readable, name: string) {
    this.name = name;
    this.#stream = stream;
    // From now on, or an error before the first read would end the process.
    this.#stopWatching = process.getBuiltinModule("node:stream").finished(
      stream,
      { writable: false },
      (error) => this.#finish(error),
    );
  }

  async read(): Promise<unknown> {
    if (this.#chunks.length === 0 && this.#end === undefined) {
      if (this.#changed === undefined) this.#stream.on("data", this.#onData);
      this.#changed = new Deferred();
      this.#stream.resume();
      await this.#changed.promise;
    }
    if (this.#chunks.length > 0) return this.#chunks.shift();
    if (this.#end?.error) throw this.#end.error;
  }

  close(): void {
    // A second pause could stop the next reader of standard input.
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#stream.off("data", this.#onData);
    if (isStandardInput(this.#stream)) {
      this.#stopWatching();
      this.#stream.pause();
    } else this.#stream.destroy();
    this.#finish();
  }

  readonly #onData = (chunk: unknown): void => {
    this.#stream.pause();
    this.#chunks.push(chunk);
    this.#changed?.resolve();
  };

  #finish(error?: unknown): void {
    this.#end ??= { error };
    this.#changed?.resolve();
  }
}
