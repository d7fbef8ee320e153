// The npm build has no types for Deno's globals.
interface DenoGlobal {
  noColor: boolean;
  stdin: { readable: unknown };
  stdout: { writable: unknown; isTerminal(): boolean };
  stderr: { writable: unknown };
  unrefTimer(id: number): void;
  inspect(value: unknown, options: { colors: boolean }): string;
}

/** The global `Deno`, as far as the library uses it, if this is Deno. */
export function deno(): DenoGlobal | undefined {
  return (globalThis as { Deno?: DenoGlobal }).Deno;
}

export function isDeno(): boolean {
  return deno() !== undefined;
}

/**
 * One of Node's built-in modules, or `undefined` in a browser. Unlike an
 * `import`, this costs nothing until it is needed, and bundlers leave it alone.
 */
export function builtin<Name extends keyof Builtins>(
  name: Name,
): Builtins[Name] | undefined {
  return globalThis.process?.getBuiltinModule?.(name) as Builtins[Name];
}

interface Builtins {
  "node:async_hooks": typeof import("node:async_hooks");
  "node:buffer": typeof import("node:buffer");
  "node:events": typeof import("node:events");
  "node:timers/promises": typeof import("node:timers/promises");
}
