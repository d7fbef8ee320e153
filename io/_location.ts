// Paths, URLs and the process's own streams. Node's modules are loaded on first
// use, so that URLs and streams work where there is no file system.
import { badArgument } from "../_core/check.ts";
import { deno } from "../_core/runtime.ts";

export function nodeFs(): typeof import("node:fs") {
  return process.getBuiltinModule("node:fs");
}

export function nodePath(): typeof import("node:path") {
  return process.getBuiltinModule("node:path");
}

export function isHttp(url: URL): boolean {
  return url.protocol === "http:" || url.protocol === "https:";
}

/** The path that the argument `name` gives as a string or as a `file:` URL. */
export function toPath(action: string, name: string, value: unknown): string {
  let path = value;
  if (value instanceof URL) {
    try {
      path = process.getBuiltinModule("node:url").fileURLToPath(value);
    } catch {
      throw badArgument(action, name, "be a local file: URL", nameOf(value));
    }
  }
  if (typeof path !== "string" || path === "" || path.includes("\0")) {
    throw badArgument(action, name, "be a path or a file: URL", path);
  }
  return path;
}

/** A URL for messages, without the parts that may hold secrets. */
export function nameOf(url: URL): string {
  if (isHttp(url)) return url.origin + url.pathname;
  const { href, protocol } = url;
  return protocol === "data:" && href.length > 40
    ? `${href.slice(0, 40)}...`
    : href;
}

/** A path for messages. A Windows path keeps its single backslashes. */
export function quoted(path: string): string {
  return `"${path}"`;
}

/** What messages call the streams that this library made. */
export const streamNames: WeakMap<object, string> = new WeakMap();

export function streamName(stream: object): string {
  if (isStandardInput(stream)) return "standard input";
  const { path } = stream as { path?: unknown };
  if (typeof path === "string") return quoted(path);
  return streamNames.get(stream) ?? "the stream";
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
