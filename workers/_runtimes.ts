// What a worker pool needs of the runtime.
import { checkRuntime } from "../_core/context.ts";
import { IllegalStateError } from "../_core/errors.ts";
import { deno } from "../_core/runtime.ts";

// Before it, `Atomics.waitAsync` does not wake the event loop, and calls hang.
const OLDEST_DENO = "2.7.6";

export function isBun(): boolean {
  return "Bun" in globalThis;
}

export function checkWorkersAvailable(): void {
  checkRuntime();
  const missing = typeof SharedArrayBuffer !== "function" ||
      typeof Atomics.waitAsync !== "function"
    ? "shared memory"
    : !process.getBuiltinModule("node:worker_threads")?.Worker &&
      "worker threads";
  if (missing) throw refusal(`this runtime has no ${missing}`);
  const version = (deno() as { version?: { deno: string } })?.version?.deno;
  if (version !== undefined && isBefore(version, OLDEST_DENO)) {
    throw refusal(`it needs Deno ${OLDEST_DENO} or later, not ${version}`);
  }
}

/** Throws unless the heap of one thread can be limited. */
export function checkThreadHeapLimit(): void {
  const remedy = 'use isolation: "process"';
  if (isBun()) {
    throw refusal(`Bun cannot enforce maxMemory for a thread; ${remedy}`);
  }
  if (nodeFlags().some((flag) => /^--max.old.space.size/.test(flag))) {
    const why = "--max-old-space-size overrides maxMemory for a thread";
    throw refusal(`${why}; ${remedy}`);
  }
}

/** Throws unless `process.execPath` is a runtime, which a child needs. */
export function checkChildrenAvailable(): void {
  if ((deno() as { build?: { standalone?: boolean } })?.build?.standalone) {
    throw refusal(
      'a program made by deno compile cannot use isolation: "process"',
    );
  }
}

/** What Node was given, on its command line and in `NODE_OPTIONS`. */
export function nodeFlags(): string[] {
  if (deno() !== undefined) return [];
  return [...process.env.NODE_OPTIONS?.split(" ") ?? [], ...process.execArgv];
}

function isBefore(version: string, other: string): boolean {
  const [a, b] = [version, other]
    .map((each) => each.replace(/\d+/g, (digits) => digits.padStart(4, "0")));
  return a! < b!;
}

function refusal(why: string): IllegalStateError {
  return new IllegalStateError(`Cannot create worker pool: ${why}`);
}
