import type { Stats } from "node:fs";
import type { FileHandle } from "node:fs/promises";
import { ignore } from "../_core/promise.ts";
import { nodeFs } from "./_location.ts";
import { whenReady } from "./_waiting.ts";

/** Writes directly to what cannot be replaced: a device or a pipe. */
export class DeviceSink {
  readonly #isPipe: boolean;
  readonly #closing = new AbortController();
  readonly #file: Promise<FileHandle>;
  #closed: Promise<void> | undefined = undefined;

  constructor(path: string, stats: Stats | undefined, append: boolean) {
    const { promises: { open }, constants } = nodeFs();
    this.#isPipe = stats?.isFIFO() ?? false;
    const flags = constants.O_WRONLY | constants.O_NONBLOCK;
    this.#file = this.#isPipe
      // That code means that the pipe has no reader yet.
      ? whenReady("ENXIO", this.#closing.signal, () => open(path, flags))
      : open(path, append ? "a" : "w");
  }

  async open(): Promise<void> {
    await this.#file;
  }

  async write(bytes: Uint8Array): Promise<void> {
    const file = await this.#file;
    // A pipe takes this much whole or not at all. Deno does not tell how much of
    // a larger write got through.
    const atomic = process.platform === "linux" ? 4096 : 512;
    const size = this.#isPipe ? atomic : 64 * 1024;
    for (let start = 0; start < bytes.length;) {
      const piece = bytes.subarray(start, start + size);
      const { signal } = this.#closing;
      const result = await whenReady("EAGAIN", signal, () => file.write(piece));
      start += result.bytesWritten;
    }
  }

  finish(): Promise<void> {
    return this.#closed ??= this.#file.then((file) => file.close());
  }

  abort(): Promise<void> | undefined {
    this.#closing.abort();
    const closed = this.finish().catch(ignore);
    // A device may block, and closes only after its pending call.
    return this.#isPipe ? closed : undefined;
  }
}
