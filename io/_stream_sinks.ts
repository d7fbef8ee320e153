import type { Writable } from "node:stream";
import { Deferred, ignore } from "../_core/promise.ts";
import { quoted, standardOutputName } from "./_location.ts";
import type { Sink } from "./_sink.ts";

export function webSink(stream: WritableStream<Uint8Array>): Sink {
  const standard = standardOutputName(stream);
  const writer = standard ? undefined : stream.getWriter();
  return {
    name: standard ?? "the stream",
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
  const standard = standardOutputName(stream);
  if (standard) return standardSink(stream, standard);

  const { path } = stream as { path?: unknown };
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
    name: typeof path === "string" ? quoted(path) : "the stream",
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

function standardSink(stream: Writable, name: string): Sink {
  return {
    name,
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
