/**
 * Lets any number of watchers share one listener on each signal. A listener
 * apiece takes quadratic time to add, and makes Node warn of a leak.
 */
export class SignalWatch<T> {
  readonly #watchers = new WeakMap<AbortSignal, Set<T>>();
  readonly #listener: (this: AbortSignal) => void;

  constructor(onAbort: (watchers: T[], reason: unknown) => void) {
    const watchers = this.#watchers;
    this.#listener = function (): void {
      onAbort([...watchers.get(this) ?? []], this.reason);
    };
  }

  add(signal: AbortSignal, watcher: T): void {
    const watchers = this.#watchers.get(signal);
    if (watchers !== undefined) return void watchers.add(watcher);
    this.#watchers.set(signal, new Set([watcher]));
    signal.addEventListener("abort", this.#listener);
  }

  delete(signal: AbortSignal, watcher: T): void {
    const watchers = this.#watchers.get(signal)!;
    watchers.delete(watcher);
    if (watchers.size > 0) return;
    this.#watchers.delete(signal);
    signal.removeEventListener("abort", this.#listener);
  }
}
