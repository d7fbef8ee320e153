// Node's workers hold what they print until the parent has acknowledged their
// previous write, so a worker that is stopped loses it. Ours send it at once.
import { ignore } from "../_core/promise.ts";
import { isDeno } from "../_core/runtime.ts";
import type { ToPool } from "./_worker_protocol.ts";

type Output = ToPool["print"];

/** In a worker: hands all that is written to the standard streams to `send`. */
export function forwardOutput(
  send: (output: Output) => void,
): void {
  // Deno's workers write to the process's own streams directly.
  if (isDeno()) return;
  for (const name of ["stdout", "stderr"] as const) {
    const stream = process[name];
    stream._writev = undefined;
    stream._write = (chunk, encoding, done): void => {
      const isText = typeof chunk === "string" && encoding === "utf8";
      // A copy, as a Buffer would bring the whole of its pool along.
      const copy = isText
        ? chunk
        : new Uint8Array(Buffer.from(chunk, encoding));
      send({ stream: name, chunk: copy });
      done();
    };
  }
}

/** In the parent. Like `console`, it ignores a closed pipe. */
export function writeOutput({ stream: name, chunk }: Output): void {
  const stream = process[name];
  stream.write(chunk, (error) => {
    if (error && !stream.listeners("error").includes(ignore)) {
      stream.once("error", ignore);
    }
  });
}
