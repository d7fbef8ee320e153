// Walks through a value before it is cloned.

// About the bytes beyond which a clone costs more than a round trip.
const HEAVY = 1 << 15;
const LONG_ARRAY = 1024;

export type Holder = Record<string, unknown>;

/** Whether `test` holds for `value` or any part of it. Passes over getters. */
export function someReachable(
  value: unknown,
  test: (part: unknown) => boolean,
): boolean {
  const { types } = process.getBuiltinModule("node:util");
  const objects = new Set<object>();
  const visit = (part: unknown): boolean => {
    if (typeof part !== "object" || part === null) return test(part);
    if (objects.has(part) || types.isProxy(part)) return false;
    if (!ArrayBuffer.isView(part)) objects.add(part);
    return test(part);
  };
  if (visit(value)) return true;
  for (const object of objects) if (partsOf(object).some(visit)) return true;
  return false;
}

function partsOf(object: object): unknown[] {
  if (object instanceof Map) return [...object.keys(), ...object.values()];
  if (object instanceof Set) return [...object];
  // The one place where a getter could run. Looking for one would cost more
  // than the clone.
  if (Array.isArray(object) && object.length > LONG_ARRAY) {
    return Object.values(object);
  }
  return Object.keys(object)
    .map((key) => Object.getOwnPropertyDescriptor(object, key)!.value);
}

/** Whether `value` is too costly to clone for a call that may be taken back. */
export function isHeavy(value: unknown): boolean {
  let weight = 0;
  return someReachable(value, (part) => (weight += weightOf(part)) > HEAVY);
}

function weightOf(part: unknown): number {
  if (typeof part === "string") return 8 + part.length;
  if (typeof part !== "object") return 8;
  if (Array.isArray(part)) return 64 + 32 * part.length;
  if (part instanceof Map || part instanceof Set) return 64 + 32 * part.size;
  const buffer = ArrayBuffer.isView(part) ? part.buffer : part;
  return buffer instanceof ArrayBuffer ? 64 + buffer.byteLength : 64;
}

/** Copies the plain objects and arrays under `root`, with `replace` for the rest. */
export function copyContainers(
  root: Holder,
  replace: (part: unknown, holder: Holder, key: string) => unknown,
): Holder {
  const copies = new Map<object, object>([[root, {}]]);
  const copyOf = (part: object): object => {
    if (!copies.has(part)) {
      copies.set(part, Array.isArray(part) ? new Array(part.length) : {});
    }
    return copies.get(part)!;
  };
  for (const [original, copy] of copies) {
    for (const [key, part] of Object.entries(original)) {
      const value = isContainer(part)
        ? copyOf(part)
        : replace(part, copy as Holder, key);
      // An assignment would take the key `__proto__` for the prototype.
      const plain = { writable: true, enumerable: true, configurable: true };
      Object.defineProperty(copy, key, { ...plain, value });
    }
  }
  return copies.get(root) as Holder;
}

function isContainer(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  if (process.getBuiltinModule("node:util").types.isProxy(value)) return false;
  const prototype = Object.getPrototypeOf(value) ?? Object.prototype;
  return Array.isArray(value) || prototype === Object.prototype;
}
