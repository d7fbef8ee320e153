import { ignore } from "../_core/promise.ts";
import { nodeFs, nodePath } from "./_location.ts";

/**
 * A new file beside another. It is made and removed synchronously, so that it is
 * gone when a time limit is reported, even if that ends the process.
 */
export class TemporaryFile {
  readonly path: string;
  readonly fd: number;
  // The last call on `fd`, which must end before that is closed.
  #pending: Promise<unknown> = Promise.resolve();
  #closed: Promise<void> | undefined = undefined;

  constructor(beside: string, mode: number) {
    const { dirname, sep } = nodePath();
    // Not after the target's name, which may be as long as a name can be.
    this.path = `${dirname(beside)}${sep}.${crypto.randomUUID()}.tmp`;
    this.fd = nodeFs().openSync(this.path, "wx+", mode);
  }

  async write(bytes: Uint8Array): Promise<void> {
    for (let start = 0; start < bytes.length;) {
      start += await this.#call<number>((done) =>
        nodeFs().write(this.fd, bytes, start, bytes.length - start, null, done)
      );
    }
  }

  /** Waits until the content is on the disk. */
  sync(): Promise<void> {
    return this.#call((done) => nodeFs().fsync(this.fd, done));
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

  #call<T = void>(
    start: (done: (error: Error | null, result?: T) => void) => void,
  ): Promise<T> {
    const call = new Promise<T>((resolve, reject) => {
      if (this.#closed) throw new Error("the file is closed");
      start((error, result) => error ? reject(error) : resolve(result!));
    });
    this.#pending = call.catch(ignore);
    return call;
  }
}
