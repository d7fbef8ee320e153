import type { Writable } from "node:stream";
import { Deferred, ignore } from "../_core/promise.ts";
import { standardOutputName } from "./_location.ts";

/** An output of any kind. The caller deals with interrupts, one call at a time. */
export interface Sink {
  /** Comes before `write`. Fails if the output cannot be written. */
  open?(): Promise<void>;
  /** Ends when the output has room for more. */
  write(bytes: Uint8Array<ArrayBuffer>): Promise<void>;
  /** Completes the output, and releases it. */
  finish(): Promise<void>;
  /**
   * Gives up, in place of `finish` or during any call. A file is as it was when
   * this returns; the promise is for the release. Never fails; may be repeated.
   */
  abort(reason: unknown): void | Promise<void>;
}

export function webSink(stream: WritableStream<Uint8Array>): Sink {
  const writer = standardOutputName(stream) ? undefined : stream.getWriter();
  return {
    write(bytes) {
      if (writer) return writer.write(bytes);
      // Locked only for this moment, so that writes to it may overlap.
      const shared = stream.getWriter();
      const written = shared.write(bytes);
      shared.releaseLock();
      return written;
    },
    async finish() {
      await writer?.close();
      writer?.releaseLock();
    },
    abort(reason) {
      // Not awaited: it ends only after a pending write, which may be stalled.
      writer?.abort(reason).catch(ignore);
      writer?.releaseLock();
    },
  };
}

export function nodeSink(stream: Writable): Sink {
  if (standardOutputName(stream)) return standardSink(stream);
  const ended = new Deferred<void>();
  let pending: Deferred<void> | undefined;
  let failed: unknown;
  // A stream that is destroyed may never call back a write.
  const { finished } = process.getBuiltinModule("node:stream");
  finished(stream, { readable: false }, (error) => {
    failed = error ?? new Error("the stream has ended");
    pending?.reject(failed);
    if (error) ended.reject(error, { quiet: true });
    else ended.resolve();
  });
  return {
    write(bytes) {
      const written = pending = new Deferred();
      if (failed) written.reject(failed);
      else {
        stream.write(bytes, (error) => {
          if (error) written.reject(stream.errored ?? error);
          else written.resolve();
        });
      }
      return written.promise;
    },
    finish() {
      stream.end();
      return ended.promise;
    },
    abort: () => void stream.destroy(),
  };
}

function standardSink(stream: Writable): Sink {
  return {
    write: (bytes) =>
      new Promise((resolve, reject) => {
        stream.write(bytes, (error) => {
          if (!error) return resolve();
          // The same error follows as an event, which would end the process.
          if (stream.listenerCount("error") === 0) stream.once("error", ignore);
          reject(error);
        });
      }),
    finish: () => Promise.resolve(),
    abort: ignore,
  };
}
