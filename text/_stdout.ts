import { ignore } from "../_core/promise.ts";
import { captureFor } from "./_capture.ts";
import { display, stdoutHasColors } from "./_runtime.ts";

let readerHasLeft = false;
// In a browser, what has been printed since the last line end.
let openLine = "";

/** Values as `console.log` would show them where `writeOut` writes now. */
export function displayAll(values: unknown[]): string {
  const colors = values.some((value) => typeof value !== "string") &&
    captureFor("stdout") === undefined && stdoutHasColors();
  return values.map((value) => display(value, colors)).join(" ");
}

/** Writes to the caller's capture, or to stdout for as long as it is read. */
export function writeOut(text: string): void {
  const capture = captureFor("stdout");
  if (capture !== undefined) return capture.append(text);
  if (!globalThis.process?.stdout) return logLines(text);
  if (readerHasLeft) return;
  process.stdout.write(text, noticeClosedPipe);
  // A synchronous loop never gets to the callback, and would fill the buffer.
  noticeClosedPipe(process.stdout.errored);
}

// A stream calls back before it emits `error`, so the listener is in time.
function noticeClosedPipe(error?: NodeJS.ErrnoException | null): void {
  if (error?.code !== "EPIPE" && error?.code !== "ECONNRESET") return;
  if (!readerHasLeft) process.stdout.on("error", ignore);
  readerHasLeft = true;
}

// A browser's console takes only whole lines. One that is left open is logged
// when the running code has ended, or it might never show.
function logLines(text: string): void {
  const lines = text.split("\n");
  lines[0] = openLine + lines[0];
  openLine = lines.pop()!;
  for (const line of lines) console.log("%s", line);
  if (openLine !== "") queueMicrotask(() => openLine && logLines("\n"));
}
