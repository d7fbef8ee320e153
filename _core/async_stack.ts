/** Runs where the async stack is a promise's. All frames outside `inner` are of that. */
export type StackReader = (inner: () => unknown) => void;

// V8 finds an async stack by following the promises that `then` has made from the
// one that the running callback will settle. With this prototype, `then` passes
// `target` off as such a one. (A promise's own `constructor` would do too, and
// slow all promises down.)
const LEADING_TO_TARGET = { constructor: { [Symbol.species]: giveTarget } };
let target: Promise<unknown> | undefined;

function giveTarget(executor: (...functions: (() => void)[]) => void): unknown {
  executor(() => {}, () => {});
  return target;
}

/**
 * Calls `read` in a microtask whose async stack is that of the code that awaits `promise`,
 * a pending one. That promise is not touched.
 */
export function readStackOf(
  promise: Promise<unknown>,
  read: StackReader,
): void {
  const reading = Promise.resolve().then(function capture(): Promise<never> {
    read(capture);
    // So nothing ever goes from `reading` to `promise`.
    return new Promise(() => {});
  });
  target = promise;
  Promise.prototype.then.call(
    Object.setPrototypeOf(reading, LEADING_TO_TARGET),
  );
  target = undefined;
}
