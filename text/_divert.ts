// The hooks that lead the console and the standard streams into captures.
import { deno } from "../_core/runtime.ts";
import { captureFor, type Channel } from "./_capture.ts";
import { type Handler, hook, watchConsole } from "./_hooks.ts";
import { display } from "./_runtime.ts";

// deno-fmt-ignore
const CONSOLE_METHODS = [
  "log", "info", "debug", "dir", "dirxml", "table", "clear",
  "group", "groupCollapsed", "groupEnd", "count", "countReset",
  "time", "timeLog", "timeEnd", "error", "warn", "trace", "assert",
] as const;
type ConsoleMethod = typeof CONSOLE_METHODS[number];

export function divertConsole(): void {
  const handlers = CONSOLE_METHODS.map((name) =>
    [name, onConsole(name)] as const
  );
  watchConsole((console) => {
    for (const [name, handler] of handlers) hook(console, name, handler);
  });
}

export function divertStream(channel: Channel): void {
  hook(process[channel], "write", onNodeWrite(channel));
  const stream = deno()?.[channel];
  if (stream === undefined) return;
  hook(stream, "writeSync", onDenoWrite(channel, (size) => size));
  hook(stream, "write", onDenoWrite(channel, (size) => Promise.resolve(size)));
}

function onConsole(name: ConsoleMethod): Handler {
  const isErr = ["error", "warn", "trace", "assert"].includes(name);
  const isPlain = ["log", "info", "debug", "error", "warn"].includes(name);
  return (args, pass) => {
    const console = captureFor(isErr ? "stderr" : "stdout")?.console;
    if (console === undefined) return pass();
    Reflect.apply(console[name], console, isPlain ? displayed(args) : args);
  };
}

// A capture's console is Node's, which shows values unlike Deno's own. This
// turns into text all that no verb of a format will take.
function displayed(args: unknown[]): unknown[] {
  if (args.length === 0) return args;
  const [first] = args;
  if (typeof first !== "string") {
    return displayed(["%s", display(first), ...args.slice(1)]);
  }
  const verbs = first.match(/%[%sdifjoOc]/g)?.filter((verb) => verb !== "%%");
  return args.map((arg, i) => i > (verbs?.length ?? 0) ? display(arg) : arg);
}

function onNodeWrite(channel: Channel): Handler {
  return (args, pass) => {
    const capture = captureFor(channel, true);
    const [chunk, encoding] = args;
    if (capture === undefined) return pass();
    if (typeof chunk === "string") {
      const { Buffer } = process.getBuiltinModule("node:buffer");
      const name = typeof encoding === "string" ? encoding : "utf8";
      capture.appendBytes(channel, Buffer.from(chunk, name as BufferEncoding));
    } else if (ArrayBuffer.isView(chunk)) {
      capture.appendBytes(channel, chunk as Uint8Array);
    } else return pass();
    const callback = args.find((arg) => typeof arg === "function");
    if (callback !== undefined) process.nextTick(callback, null);
    return true;
  };
}

function onDenoWrite(
  channel: Channel,
  answer: (size: number) => unknown,
): Handler {
  return ([bytes], pass) => {
    const capture = captureFor(channel, true);
    if (capture === undefined || !ArrayBuffer.isView(bytes)) return pass();
    capture.appendBytes(channel, bytes as Uint8Array);
    return answer(bytes.byteLength);
  };
}
