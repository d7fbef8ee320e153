// What makes two collections equal, to `equals` and to test libraries.
import { areEqual } from "../lang/option.ts";
import { corresponds } from "./corresponds.ts";

/** Whether both give equal elements in the same order. */
export function haveEqualElements(
  xs: Iterable<unknown>,
  ys: Iterable<unknown>,
): boolean {
  return xs === ys || corresponds(xs, ys, areEqual);
}

// One getter for all, so that instances keep one shape in the engine.
const ELEMENTS: PropertyDescriptor = {
  enumerable: true,
  get(this: Iterable<unknown>) {
    return Array.from(this);
  },
};

/**
 * Shows the elements as an own property. Node's `deepStrictEqual` sees nothing
 * else, and would pass any two instances of a class. The key is no symbol,
 * which `deepEqual` skips, and no name that a subclass might use.
 */
export function exposeElements(collection: Iterable<unknown>): void {
  Object.defineProperty(collection, "[[Elements]]", ELEMENTS);
}

/**
 * Moves getters that throw on an empty collection to where they work but are
 * not listed. std's `assertEquals` reads every property that it can list,
 * inherited ones too, and would throw on two empty collections.
 */
export function unlistGetters<T extends object>(
  prototype: T,
  ...names: (keyof T)[]
): void {
  const getters = Object.create(Object.getPrototypeOf(prototype));
  for (const name of names) {
    const getter = Object.getOwnPropertyDescriptor(prototype, name)!;
    Object.defineProperty(getters, name, getter);
    delete prototype[name];
  }
  Object.setPrototypeOf(prototype, new Proxy(getters, { ownKeys: () => [] }));
}
