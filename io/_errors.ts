import { messageOf } from "../_core/check.ts";
import { IllegalArgumentError } from "../_core/errors.ts";
import { isInterruption } from "../_core/promise.ts";
import { currentScope } from "../_core/scope.ts";

/** A failure of an input or an output: the only kind that `silent` hides. */
export class IoError extends Error {
  declare code?: string;
  declare status?: number;
}

/** A fault in the text, thrown by a stage that does not count lines. */
export class BadText extends Error {
  /** The same fault, with its place. `message` continues "line 3 ...". */
  at(name: string, line: number): IoError {
    const message = `Cannot read ${name}: line ${line} ${this.message}`;
    return new IoError(message, this.cause ? { cause: this.cause } : {});
  }
}

export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

export function statusError(
  action: string,
  name: string,
  { status, statusText }: Response,
): IoError {
  const message =
    `Cannot ${action} ${name}: HTTP status ${status} ${statusText}`;
  return Object.assign(new IoError(message.trimEnd()), { status });
}

// The runtimes word these differently, and some name a temporary file.
const REASONS: Record<string, string> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder, not a file",
  ENOTDIR: "a part of the path is a file, not a folder",
  EACCES: "permission denied",
  ELOOP: "too many levels of symbolic links",
  Z_BUF_ERROR: "the gzip data is cut off",
  Z_DATA_ERROR: "the gzip data is damaged",
};

/**
 * What to throw when `action` on the input or output `name` met `cause`. An
 * interrupt, a bad argument and an error that has its name already stay as they
 * are.
 */
export function failure(action: string, name: string, cause: unknown): unknown {
  if (
    cause instanceof IoError || cause instanceof IllegalArgumentError ||
    isInterruption(cause)
  ) return cause;
  // Node's `fetch` says only "fetch failed", and keeps the reason one level down.
  const inner = (cause as Error | undefined)?.cause;
  const code = codeOf(cause) ?? codeOf(inner);
  let reason = REASONS[code ?? ""] ??
    withoutSecrets(cause) + (inner ? ` (${withoutSecrets(inner)})` : "");
  if (code === "ENOTDIR" && action === "list") reason = "it is not a folder";
  else if (code === "ENOENT" && /^"(https?|file|data):/.test(name)) {
    reason += " (a string is always a path: pass `new URL(...)`)";
  } else if (code === "ENOENT" && action === "write") {
    reason += " (writing does not create folders)";
  }
  const error = new IoError(`Cannot ${action} ${name}: ${reason}`, { cause });
  if (code !== undefined) error.code = code;
  return error;
}

// The messages of `fetch` may quote the whole URL, with its password and query.
function withoutSecrets(error: unknown): string {
  return messageOf(error)
    .replace(/(https?:\/\/)(?:[^\s/?#@]*@)?([^\s?#]*)\S*/g, "$1$2");
}

// The process or the system has run out of something, which says nothing of the
// input. Deno's `fetch` gives no code.
const SHORTAGE = /^(EMFILE|ENFILE|ENOMEM|ENOBUFS)$|Too many open files/;

/** The result of `work`, or `empty` if it is `silent` and its input failed. */
export async function unlessSilent<T>(
  silent: boolean,
  empty: T,
  work: Promise<T>,
): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (!silent || !(error instanceof IoError)) throw error;
    if (SHORTAGE.test(error.code ?? error.message)) throw error;
    currentScope().check();
    return empty;
  }
}
