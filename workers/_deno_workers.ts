// What makes a worker as easy to end on Deno as it is on Node.

export function heapLimitMb(): number {
  return Math.floor(heapLimit() / 2 ** 20);
}

/**
 * When a worker fills its heap in a microtask, Deno drops that code and tells
 * nobody. The one trace is that it raises the limit.
 */
export function watchHeap(onFull: () => void): void {
  const limit = heapLimit();
  setInterval(() => heapLimit() > limit && onFull(), 500);
}

function heapLimit(): number {
  return process.getBuiltinModule("node:v8").getHeapStatistics()
    .heap_size_limit;
}

// The longest timeout that `vm` takes.
const MAX_MS = 2 ** 32 - 1;

let run: ((code: () => void, timeout: number) => void) | undefined;

/**
 * Runs `code`, which must not throw, and gives `false` if it had to be stopped.
 * Terminating a worker does not end a synchronous loop; only a `vm` timeout does.
 * `flag` is 1 until `code` has ended by itself.
 */
export function runWatched(
  seconds: number,
  code: () => void,
  flag: Int32Array,
): boolean {
  const ms = Math.max(Math.ceil(seconds * 1000), 1);
  try {
    Atomics.store(flag, 0, 1);
    if (ms > MAX_MS) code();
    else (run ??= prepare())(code, ms);
    Atomics.store(flag, 0, 0);
    return true;
  } catch {
    return false;
  }
}

// A context of its own lets the script reach `code` without a global.
function prepare(): (code: () => void, timeout: number) => void {
  const vm = process.getBuiltinModule("node:vm");
  const script = new vm.Script("code()");
  const context = vm.createContext({});
  return (code, timeout) => {
    context.code = code;
    script.runInContext(context, { timeout });
    context.code = undefined;
  };
}
