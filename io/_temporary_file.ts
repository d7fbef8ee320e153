import { ignore } from "../_core/promise.ts";
import { nodeFs, nodePath } from "./_location.ts";

export const BLOCK = 1_048_576;

/**
 * A new file in `folder`. It is made and removed synchronously, so that it is
 * gone when a time limit is reported, even if that ends the process.
 */
export class TemporaryFile {
  readonly path: string;
  readonly fd: number;
  // The last call on `fd`, which must end before that is closed.
  #pending: Promise<unknown> = Promise.resolve();
  #closed: Promise<void> | undefined = undefined;

  constructor(folder: string, mode: number) {
    // Not after the target's name, which may be as long as a name can be.
    this.path = `${folder}${nodePath().sep}.${crypto.randomUUID()}.tmp`;
    this.fd = nodeFs().openSync(this.path, "wx", mode);
  }

  write(bytes: Uint8Array): Promise<void> {
    return this.#call((done) => nodeFs().writeFile(this.fd, bytes, done));
  }

  /** Waits until the content is on the disk. */
  sync(): Promise<void> {
    return this.#call((done) => nodeFs().fsync(this.fd, done));
  }

  /** The content, also after `close`. Each block is overwritten by the next. */
  *blocks(): Generator<Uint8Array> {
    const { openSync, readSync, closeSync } = nodeFs();
    const block = new Uint8Array(BLOCK);
    const fd = openSync(this.path, "r");
    try {
      for (let n; (n = readSync(fd, block));) yield block.subarray(0, n);
    } finally {
      closeSync(fd);
    }
  }

  close(): Promise<void> {
    return this.#closed ??= this.#pending.then(() =>
      nodeFs().closeSync(this.fd)
    );
  }

  /** Never fails. */
  remove(): Promise<void> {
    const unlink = (): void => nodeFs().unlinkSync(this.path);
    try {
      unlink();
      return this.close().catch(ignore);
    } catch {
      // Windows may refuse while it is open.
      return this.close().then(unlink).catch(ignore);
    }
  }

  #call(start: (done: (error: Error | null) => void) => void): Promise<void> {
    const call = new Promise<void>((resolve, reject) => {
      if (this.#closed) throw new Error("the file is closed");
      start((error) => error ? reject(error) : resolve());
    });
    this.#pending = call.catch(ignore);
    return call;
  }
}
