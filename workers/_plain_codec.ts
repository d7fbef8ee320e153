// Small plain data as 16-bit units: numbers, short strings, booleans, `null`,
// `undefined`, and trees of arrays and plain objects. What is read equals what
// `structuredClone` gives, since the encoder refuses whatever might not.

/** The most units that one value takes. Structured clone is as quick beyond it. */
export const MAX_UNITS = 2048;
const MAX_OBJECTS = 128;
const MAX_STRING = 512;
// Strings up to this length are likely to be keys, and to come again.
const MAX_CACHED = 24;

// The first unit of a value. For the last three, the next is the length.
const UNDEFINED = 0;
const NULL = 1;
const FALSE = 2;
const TRUE = 3;
const INTEGER = 4;
const DOUBLE = 5;
const STRING = 6;
const ARRAY = 7;
const OBJECT = 8;

const double = /* @__PURE__ */ new Float64Array(1);
const doubleUnits = /* @__PURE__ */ (() => new Uint16Array(double.buffer))();

/** Runs none of a value's code, so one that it refuses can still be cloned. */
export class Encoder {
  /** Where the next unit goes. */
  at = 0;
  readonly #units: Uint16Array;
  readonly #isProxy = process.getBuiltinModule("node:util").types.isProxy;
  #end = 0;

  constructor(units: Uint16Array) {
    this.#units = units;
  }

  /**
   * Gives `false`, having written some rubbish, unless `value` is small and plain.
   * Its objects down to `ownDepth` are the library's own, and known to be plain.
   */
  encode(value: unknown, ownDepth = 0): boolean {
    this.#end = this.at + MAX_UNITS;
    if (ownDepth === 0) return this.#value(value, undefined);
    return this.#own(value, ownDepth, []);
  }

  #own(value: unknown, depth: number, seen: object[]): boolean {
    if (depth === 0 || typeof value !== "object" || value === null) {
      return this.#value(value, seen);
    }
    if (Array.isArray(value)) {
      this.#put(ARRAY);
      this.#put(value.length);
      return value.every((each) => this.#own(each, depth - 1, seen));
    }
    const keys = Object.keys(value);
    this.#put(OBJECT);
    this.#put(keys.length);
    return keys.every((key) =>
      this.#string(key) && this.#own(value[key as never], depth - 1, seen)
    );
  }

  #value(value: unknown, seen: object[] | undefined): boolean {
    if (this.at + 5 > this.#end) return false;
    if (typeof value === "string") return this.#string(value);
    if (typeof value === "number") this.#number(value);
    else if (typeof value === "boolean") this.#put(value ? TRUE : FALSE);
    else if (value === undefined) this.#put(UNDEFINED);
    else if (value === null) this.#put(NULL);
    else return typeof value === "object" && this.#object(value, seen ?? []);
    return true;
  }

  #put(unit: number): void {
    this.#units[this.at++] = unit;
  }

  #number(value: number): void {
    if (Object.is(value, value | 0)) {
      this.#put(INTEGER);
      this.#put(value);
      this.#put(value >> 16);
    } else {
      double[0] = value;
      this.#put(DOUBLE);
      for (let i = 0; i < 4; i++) this.#put(doubleUnits[i]!);
    }
  }

  #string(text: string): boolean {
    const { length } = text;
    if (length > MAX_STRING || this.at + 2 + length > this.#end) return false;
    this.#put(STRING);
    this.#put(length);
    const units = this.#units;
    const { at } = this;
    for (let i = 0; i < length; i++) units[at + i] = text.charCodeAt(i);
    this.at += length;
    return true;
  }

  #object(object: object, seen: object[]): boolean {
    if (seen.includes(object) || seen.push(object) > MAX_OBJECTS) return false;
    if (this.#isProxy(object)) return false;
    if (Array.isArray(object)) return this.#array(object, seen);
    if (Object.getPrototypeOf(object) !== Object.prototype) return false;
    const keys = Object.keys(object);
    this.#put(OBJECT);
    this.#put(keys.length);
    for (const key of keys) {
      if (key === "__proto__" || !this.#string(key)) return false;
      if (!this.#property(object, key, seen)) return false;
    }
    return true;
  }

  #array(array: unknown[], seen: object[]): boolean {
    const { length } = array;
    if (length > MAX_UNITS || Object.keys(array).length > length) return false;
    this.#put(ARRAY);
    this.#put(length);
    for (let i = 0; i < length; i++) {
      if (!this.#property(array, i, seen)) return false;
    }
    return true;
  }

  // Refuses a hole and a getter.
  #property(object: object, key: string | number, seen: object[]): boolean {
    const property = Object.getOwnPropertyDescriptor(object, key);
    return property !== undefined && property.enumerable! &&
      property.get === undefined && this.#value(property.value, seen);
  }
}

export class Decoder {
  /** Where the next unit comes from. */
  at = 0;
  readonly #units: Uint16Array;
  // By hash. The engine finds a property much sooner by a string that it knows.
  readonly #strings: string[] = new Array(512).fill("");

  constructor(units: Uint16Array) {
    this.#units = units;
  }

  decode(): unknown {
    switch (this.#take()) {
      case NULL:
        return null;
      case FALSE:
        return false;
      case TRUE:
        return true;
      case INTEGER:
        return this.#take() | this.#take() << 16;
      case DOUBLE:
        for (let i = 0; i < 4; i++) doubleUnits[i] = this.#take();
        return double[0];
      case STRING:
        return this.#string(this.#take());
      case ARRAY: {
        const array = [];
        for (let left = this.#take(); left > 0; left--) {
          array.push(this.decode());
        }
        return array;
      }
      case OBJECT: {
        const object: Record<string, unknown> = {};
        for (let left = this.#take(); left > 0; left--) {
          object[this.decode() as string] = this.decode();
        }
        return object;
      }
      default:
        return undefined;
    }
  }

  #take(): number {
    return this.#units[this.at++]!;
  }

  #string(length: number): string {
    const units = this.#units;
    const start = this.at;
    this.at += length;
    if (length > MAX_CACHED) return this.#textFrom(start);
    let hash = length;
    for (let i = start; i < this.at; i++) hash = hash * 31 + units[i]! & 511;
    const known = this.#strings[hash]!;
    let isSame = known.length === length;
    for (let i = 0; isSame && i < length; i++) {
      isSame = known.charCodeAt(i) === units[start + i];
    }
    return isSame ? known : this.#strings[hash] = this.#textFrom(start);
  }

  #textFrom(start: number): string {
    const units = this.#units.subarray(start, this.at);
    return Reflect.apply(String.fromCharCode, undefined, units);
  }
}
