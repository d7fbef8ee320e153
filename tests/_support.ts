import { format } from "node:util";
import FakeTimers from "@sinonjs/fake-timers";

/** Installs fake timers until disposed. `tick` counts seconds. */
export function fakeClock({ performance = true } = {}) {
  const toFake = ["setTimeout", "clearTimeout", "Date"];
  if (performance) toFake.push("performance");
  const clock = FakeTimers.install({ toFake, shouldClearNativeTimers: true });
  return {
    tick: (seconds = 0) => clock.tickAsync(Math.round(seconds * 1000)),
    /** Lets time pass as it does in synchronous code: no callback runs. */
    spin: (seconds) => void clock.tick(Math.round(seconds * 1000)),
    runAll: () => clock.runAllAsync(),
    get now() {
      return clock.now / 1000;
    },
    get timers() {
      return clock.countTimers();
    },
    [Symbol.dispose]: () => clock.uninstall(),
  };
}

/** Lets the event loop turn, so that all that can happen now has happened. */
export async function turn() {
  for (let i = 0; i < 3; i++) await new Promise((go) => setImmediate(go));
}

/** Follows a promise: `state` is "pending", "resolved" or "rejected". */
export function watch(promise) {
  const seen = { state: "pending", value: undefined, error: undefined };
  promise.then(
    (value) => Object.assign(seen, { state: "resolved", value }),
    (error) => Object.assign(seen, { state: "rejected", error }),
  );
  return seen;
}

/** A promise with its two functions. Node 20 lacks `Promise.withResolvers`. */
export function gate() {
  const result = {};
  result.promise = new Promise((open, fail) => {
    Object.assign(result, { open, fail });
  });
  return result;
}

export function never() {
  return new Promise(() => {});
}

/** Collects what goes to `console.error` until disposed. */
export function captureErrors() {
  const original = console.error;
  const lines = [];
  console.error = (...values) => lines.push(format(...values));
  return { lines, [Symbol.dispose]: () => console.error = original };
}
