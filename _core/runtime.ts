// The npm build has no types for Deno's globals.
interface DenoGlobal {
  noColor: boolean;
  stdin: { readable: unknown };
  stdout: { writable: unknown; isTerminal(): boolean };
  stderr: { writable: unknown };
  inspect(value: unknown, options: { colors: boolean }): string;
}

/** The global `Deno`, as far as the library uses it, if this is Deno. */
export function deno(): DenoGlobal | undefined {
  return (globalThis as { Deno?: DenoGlobal }).Deno;
}

export function isDeno(): boolean {
  return deno() !== undefined;
}
