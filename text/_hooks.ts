// Wraps methods of objects that test runners and loggers wrap too, in any order.
// Two rules make that safe. A hook is only removed while it is on top, so no
// wrapper is dropped and none that was removed comes back. And a hook that stays
// behind, under a wrapper or in a variable, passes on every call it does not take.

type Method = (...args: unknown[]) => unknown;

/** Deals with a call, or hands it to `pass`. */
export type Handler = (args: unknown[], pass: () => unknown) => unknown;

const covered = new WeakMap<object, { method: Method; wasOwn: boolean }>();
const hooked = new Map<object, Set<string>>();
let unwatch: (() => void) | undefined;

/** Puts a hook on top of `target[name]`, unless one is there. */
export function hook(target: object, name: string, handler: Handler): void {
  const method: Method = Reflect.get(target, name);
  if (typeof method !== "function") return;
  hooked.set(target, (hooked.get(target) ?? new Set<string>()).add(name));
  if (covered.has(method)) return;
  // A proxy, so that the properties of a mock can still be read.
  const wrapper = new Proxy(method, {
    apply: (_, self, args) =>
      handler(args, () => Reflect.apply(method, self, args)),
  });
  covered.set(wrapper, { method, wasOwn: Object.hasOwn(target, name) });
  Reflect.set(target, name, wrapper);
}

/**
 * Calls `onUse` now and whenever the global `console` is read, until
 * `unhookAll`. Whoever removes an older wrapper overwrites the hook on top of
 * it; this is the chance to put it back before the next call. Setters on the
 * methods would do too, but mocking libraries refuse to replace those.
 */
export function watchConsole(onUse: (console: object) => void): void {
  onUse(console);
  const plain = Object.getOwnPropertyDescriptor(globalThis, "console");
  if (!plain?.writable || !plain.configurable) return;
  let isWatching = true;
  const get = (): object => {
    if (isWatching) onUse(plain.value);
    return plain.value;
  };
  const set = (value: object): object => plain.value = value;
  Object.defineProperty(globalThis, "console", { get, set });
  const unwatchEarlier = unwatch;
  unwatch = () => {
    isWatching = false;
    if (Object.getOwnPropertyDescriptor(globalThis, "console")?.get === get) {
      Object.defineProperty(globalThis, "console", plain);
    }
    unwatchEarlier?.();
  };
}

export function unhookAll(): void {
  unwatch?.();
  unwatch = undefined;
  for (const [target, names] of hooked) {
    for (const name of names) {
      const under = covered.get(Reflect.get(target, name));
      if (under === undefined) continue;
      if (under.wasOwn) Reflect.set(target, name, under.method);
      else Reflect.deleteProperty(target, name);
    }
  }
  hooked.clear();
}
