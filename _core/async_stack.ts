/**
 * Calls `read` in a microtask whose async stack is that of the code which awaits
 * `promise`, a pending one. That promise is not touched.
 */
export function readStackOf(promise: Promise<unknown>, read: () => void): void {
  const reading = Promise.resolve().then(() => {
    read();
    return new Promise<never>(() => {});
  });
  // V8 finds an async stack by following the promises that `then` has made from
  // the one that the running callback will settle. This "constructor" passes
  // `promise` off as such a one. Nothing comes of that, as `reading` never settles.
  function species(executor: (...functions: (() => void)[]) => void): unknown {
    executor(() => {}, () => {});
    return promise;
  }
  // On a prototype: a promise's own `constructor` would slow all promises down.
  Object.setPrototypeOf(reading, {
    constructor: { [Symbol.species]: species },
  });
  Promise.prototype.then.call(reading);
}
