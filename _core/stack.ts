// Finds the user's own code in a stack trace.

// The folders that hold the library, as source and as built for npm.
const FOLDERS =
  /^(dist|esm|_core|_pool|lang|assertions|control|text|util|collection|timing|sync|workers|threads|tasks|io|xml)\//;
const RUNTIME_FRAME = /[( ](node|ext):|\((<anonymous>|index \d+|native)\)$/;

let root: string | undefined;

/** The frames of the present stack, the async ones too, that are outside `inner`. */
export function allFrames(inner: () => unknown = allFrames): string[] {
  const limit = Error.stackTraceLimit;
  // The default of ten would often be used up by the library's own frames.
  Error.stackTraceLimit = 100;
  const error = {};
  // Browsers may lack it.
  Error.captureStackTrace?.(error, inner);
  Error.stackTraceLimit = limit;
  return framesOf(error);
}

export function framesOf(error: { stack?: string }): string[] {
  return String(error.stack).split("\n").filter((line) => /^\s+at /.test(line))
    .map((line) => line.trim());
}

/** The frames that are neither the library's nor the runtime's. */
export function userFrames(frames: readonly string[] = allFrames()): string[] {
  return frames.filter((frame) => {
    if (RUNTIME_FRAME.test(frame)) return false;
    const path = normalized(frame).split(root ??= libraryRoot())[1];
    return path === undefined || !FOLDERS.test(path);
  });
}

// With no scheme, since a source map turns a frame's `file:` URL into a path.
function libraryRoot(): string {
  return normalized(String(import.meta.url)).replace(/^file:\/*/, "")
    .replace(/(\/(dist|esm))?(\/_\w+)?\/[^/]*$/, "/");
}

function normalized(location: string): string {
  return location.replace(/(%[0-9A-F]{2})+/g, decode).replaceAll("\\", "/");
}

function decode(escapes: string): string {
  const bytes = escapes.slice(1).split("%").map((hex) => parseInt(hex, 16));
  return new TextDecoder().decode(Uint8Array.from(bytes));
}
