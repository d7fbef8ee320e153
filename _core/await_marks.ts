// Finds out whether one piece of work awaits another, at no cost beforehand.
//
// A frame of an async stack shows the type of its `this`. For a plain object, and
// for an instance of a derived class, that is its `Symbol.toStringTag`. So an
// object that is given a number as its tag can be told in the stack of every wait
// that its async method awaits, however indirectly.

/** To extend this makes a class a derived one, whose instances can be marked. */
export class Markable {}

const marks = /* @__PURE__ */ new WeakMap<object, number>();
let lastMark = 0;

/** Marks the async methods of `receiver`, those that have begun too. */
export function markOf(receiver: object): number {
  let mark = marks.get(receiver);
  if (mark === undefined) {
    marks.set(receiver, mark = ++lastMark);
    Object.assign(receiver, { [Symbol.toStringTag]: `#${mark}` });
  }
  return mark;
}

/** Awaits `promise` in a marked method. Only once: a second await would end the stack. */
export function markAwaiter(promise: Promise<unknown>): number {
  let mark = marks.get(promise);
  if (mark === undefined) {
    const receiver = { awaitPromise };
    marks.set(promise, mark = markOf(receiver));
    receiver.awaitPromise(promise);
  }
  return mark;
}

async function awaitPromise(promise: Promise<unknown>): Promise<void> {
  await promise;
}

export function markIn(frame: string): number | undefined {
  const mark = /^at (?:async )?#(\d+)\./.exec(frame)?.[1];
  return mark === undefined ? undefined : Number(mark);
}
