import type { FileHandle } from "node:fs/promises";
import { ignore } from "../_core/promise.ts";
import { nodeFs, quoted } from "./_location.ts";
import { whenReady } from "./_waiting.ts";

const MIN_READ = 16 * 1024;
const MAX_READ = 1024 * 1024;

/** A file, a named pipe or a device. */
export class FileSource {
  readonly name: string;
  size: number | undefined = undefined;
  readonly #path: string;
  readonly #closing = new AbortController();
  #file: Promise<FileHandle> | undefined = undefined;
  // The read of a regular file that runs while the last chunk is worked on.
  #ahead: Promise<Uint8Array | undefined> | undefined = undefined;
  // One for that read, and one for the last chunk.
  readonly #buffers: Uint8Array[] = [];
  #reads = 0;
  #isWaitingForWriter = false;
  #closed: Promise<void> | undefined = undefined;

  constructor(path: string) {
    this.#path = path;
    this.name = quoted(path);
  }

  async read(): Promise<Uint8Array | undefined> {
    const file = await (this.#file ??= this.#open());
    const chunk = await (this.#ahead ?? this.#readFrom(file));
    if (chunk !== undefined && this.size !== undefined) {
      this.#ahead = this.#readFrom(file);
      this.#ahead.catch(ignore);
    }
    return chunk;
  }

  close(): Promise<void> {
    return this.#closed ??= this.#close().catch(ignore);
  }

  async #close(): Promise<void> {
    this.#closing.abort();
    const closed = this.#file?.then(async (file) => {
      await this.#ahead?.catch(ignore);
      await file.close();
    }).catch(ignore);
    if (this.#isWaitingForWriter) {
      // Only a writer ends that wait, so be one for a moment.
      const { openSync, closeSync, constants } = nodeFs();
      const writer = openSync(this.#path, constants.O_RDWR);
      await closed;
      closeSync(writer);
    }
    await closed;
  }

  async #open(): Promise<FileHandle> {
    const { promises: { open, stat }, constants } = nodeFs();
    const stats = await stat(this.#path);
    this.#closing.signal.throwIfAborted();
    if (stats.isFile()) {
      this.size = stats.size;
      return await open(this.#path, "r");
    }
    // A pipe with no writer yet reads as empty. A blocking `open` waits for one.
    this.#isWaitingForWriter = stats.isFIFO();
    const first = stats.isFIFO() ? await open(this.#path, "r") : undefined;
    this.#isWaitingForWriter = false;
    try {
      return await open(this.#path, constants.O_RDONLY | constants.O_NONBLOCK);
    } finally {
      await first?.close();
    }
  }

  async #readFrom(file: FileHandle): Promise<Uint8Array | undefined> {
    const length = Math.min(Math.max(this.size ?? 0, MIN_READ), MAX_READ);
    const buffer = this.#buffers[this.#reads++ % 2] ??= new Uint8Array(length);
    const { bytesRead } = await whenReady(
      "EAGAIN",
      this.#closing.signal,
      () => file.read(buffer, 0, length, null),
    );
    return bytesRead === 0 ? undefined : buffer.subarray(0, bytesRead);
  }
}
