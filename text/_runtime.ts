// What differs between runtimes in showing values.
import { show } from "../_core/check.ts";
import { deno } from "../_core/runtime.ts";

/** A value as this runtime's `console.log` shows it. */
export function display(value: unknown, colors = false): string {
  if (typeof value === "string") return value;
  const runtime = deno() ?? globalThis.process?.getBuiltinModule?.("node:util");
  return runtime ? runtime.inspect(value, { colors }) : inBrowser(value);
}

// A browser does not tell how its console would show a value.
function inBrowser(value: unknown): string {
  if (typeof value !== "object") return show(value);
  if (value instanceof Error || value instanceof RegExp) return String(value);
  try {
    return JSON.stringify(value, (_, part) => {
      if (typeof part === "bigint") return show(part);
      return part instanceof Map || part instanceof Set ? [...part] : part;
    });
  } catch {
    // It refers to itself.
    return show(value);
  }
}

/** Whether `console.log` uses colours. Deno's answer needs no permission. */
export function stdoutHasColors(): boolean {
  const runtime = deno();
  if (runtime) return !runtime.noColor && runtime.stdout.isTerminal();
  const stdout = globalThis.process?.stdout;
  return stdout?.isTTY && stdout.getColorDepth?.() > 2;
}
