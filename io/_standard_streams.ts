// The process's own streams, which are never closed.
import { deno } from "../_core/runtime.ts";

export function isDenoStdin(stream: ReadableStream): boolean {
  return stream === deno()?.stdin.readable;
}

export function isStandardInput(stream: object): boolean {
  // Merely getting `process.stdin` opens it.
  return (stream as { fd?: number }).fd === 0 && stream === process.stdin;
}

/** "standard output" or "standard error", if `stream` is one of them. */
export function standardOutputName(stream: object): string | undefined {
  const isWeb = stream instanceof WritableStream;
  if (stream === (isWeb ? deno()?.stdout.writable : process.stdout)) {
    return "standard output";
  }
  if (stream === (isWeb ? deno()?.stderr.writable : process.stderr)) {
    return "standard error";
  }
}
