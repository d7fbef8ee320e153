// What differs between runtimes in showing values.
import { deno } from "../_core/runtime.ts";

/** A value as this runtime's `console.log` shows it. */
export function display(value: unknown, colors = false): string {
  if (typeof value === "string") return value;
  const runtime = deno() ?? process.getBuiltinModule("node:util");
  return runtime.inspect(value, { colors });
}

/** Whether `console.log` uses colours. Deno's answer needs no permission. */
export function stdoutHasColors(): boolean {
  const runtime = deno();
  if (runtime) return !runtime.noColor && runtime.stdout.isTerminal();
  return process.stdout.isTTY && process.stdout.getColorDepth?.() > 2;
}
