// What differs between runtimes. The npm build has no types for Deno's globals.
interface DenoGlobal {
  noColor: boolean;
  stdout: { isTerminal(): boolean };
  stderr: object;
  inspect(value: unknown, options: { colors: boolean }): string;
}

export function deno(): DenoGlobal | undefined {
  return (globalThis as { Deno?: DenoGlobal }).Deno;
}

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
