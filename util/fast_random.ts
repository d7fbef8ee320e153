// Seeded streams are part of the public contract: no draw may ever change its
// result. docs/util.md specifies each one.
import { badArgument, checkInteger } from "../_core/check.ts";
import { IllegalArgumentError } from "../_core/errors.ts";
import { INSPECT, type Inspection, inspectState } from "../_core/inspect.ts";
import { currentScope } from "../_core/scope.ts";
import { initialState } from "./_seed.ts";
import { countOf, type IntRange } from "./int_range.ts";

let shared: FastRandom | undefined;

const ALPHANUMERIC =
  "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

/**
 * A fast random generator (xoshiro128**) that can be seeded. A seed gives the
 * same stream on every runtime and in every release. Not for secrets: its
 * output can be predicted.
 *
 * @example
 * ```ts
 * import { FastRandom } from "@tinyts/utils/util";
 * import { assertEquals } from "@std/assert";
 *
 * const random = new FastRandom(42);
 * const roll = () => random.nextInt({ from: 1, to: 6 });
 * assertEquals([roll(), roll(), roll()], [3, 6, 1]);
 * ```
 */
export class FastRandom {
  // Never reassigned, which lets the engine drop the bounds checks of a draw.
  readonly #state = new Int32Array(4);
  // Set in an interruptible view, which draws from there and not from `#state`.
  #viewed: FastRandom | undefined = undefined;
  #view: FastRandom | undefined = undefined;

  /**
   * `seed` is a safe integer, or a bigint of 64 bits, signed or not. Different
   * seeds give different streams. Without one, the system picks it.
   */
  constructor(seed?: number | bigint) {
    this.#state.set(initialState("create generator", seed));
  }

  /** One unseeded generator for all who need no stream of their own. */
  static get shared(): FastRandom {
    return shared ??= new FastRandom();
  }

  /**
   * A view on the same stream. In an interrupted scope, each of its draws throws
   * `InterruptedError` and takes nothing from the stream.
   */
  get interruptible(): FastRandom {
    if (this.#view === undefined) {
      const view = new FastRandom(0);
      view.#viewed = this;
      this.#view = view.#view = view;
    }
    return this.#view;
  }

  /** Starts the stream of `new FastRandom(seed)`, for its view too. */
  setSeed(seed: number | bigint): void {
    if (seed === undefined) {
      throw badArgument("set seed", "seed", "be given", seed);
    }
    (this.#viewed ?? this).#state.set(initialState("set seed", seed));
  }

  /**
   * An integer, without bias: from 0 to `bound - 1` for a bound of up to 2^53,
   * from a range, or with no argument any signed one of 32 bits.
   */
  nextInt(bound?: number | IntRange): number;
  // Named, because with `arguments` a loop of draws allocates on Node 26.
  nextInt(bound?: number | IntRange, b?: unknown, c?: unknown): number {
    const source = this.#checkedSource();
    if (b !== undefined) refusePair("nextInt({ from, until })", bound, b, c);
    if (typeof bound === "number") {
      if (Number.isInteger(bound) && bound >= 1 && bound <= 2 ** 53) {
        return source.#below(bound);
      }
    } else if (bound === undefined) return source.#word();
    else if (typeof bound === "object" && bound !== null) {
      const index = source.#below(countOf(bound));
      return bound.from + index * (bound.step ?? 1);
    }
    const rule = "be an integer from 1 to 2^53, or a range";
    throw badArgument("draw integer", "bound", rule, bound);
  }

  /** A number from 0 up to but excluding 1, with 53 random bits. */
  nextDouble(): number {
    if (arguments.length > 1) refusePair("between(from, until)", ...arguments);
    return this.#checkedSource().#fraction();
  }

  /** The same with 24 random bits, which a `Float32Array` holds exactly. */
  nextFloat(): number {
    if (arguments.length > 1) refusePair("between(from, until)", ...arguments);
    return (this.#checkedSource().#word() >>> 8) / 2 ** 24;
  }

  /**
   * A number from `from` up to but excluding `until`, with a fraction even if
   * they have none. For an integer, use `nextInt({ from, until })`.
   */
  between(from: number, until: number): number {
    const source = this.#checkedSource();
    if (!Number.isFinite(from)) {
      throw badArgument("draw number", "from", "be a finite number", from);
    }
    if (!Number.isFinite(until) || until <= from) {
      const rule = `be a finite number over ${from}`;
      throw badArgument("draw number", "until", rule, until);
    }
    while (true) {
      const share = source.#fraction();
      // Not `from + share * (until - from)`, whose difference can overflow.
      const value = from * (1 - share) + until * share;
      // Rounding can reach `until`.
      if (value >= from && value < until) return value;
    }
  }

  /** True or false, equally likely. */
  nextBoolean(): boolean {
    return this.#checkedSource().#word() < 0;
  }

  /** A normally distributed number, of mean 0 and standard deviation 1. */
  nextGaussian(): number {
    const source = this.#checkedSource();
    if (arguments.length > 1) {
      refusePair("mean + deviation * nextGaussian()", ...arguments);
    }
    // Kinderman and Monahan's ratio of uniforms. Engines differ in the last bit
    // of `Math.log`; here it only accepts or rejects, and is not in the value.
    while (true) {
      const u = 1 - source.#fraction();
      // The factor is sqrt(8 / e), rounded up.
      const x = 1.7156 * (source.#fraction() - 0.5) / u;
      if (x * x <= -4 * Math.log(u)) return x;
    }
  }

  /**
   * A bigint, without bias: from 0 to `bound - 1` for a bound of up to 2^63, or
   * with no argument any signed one of 64 bits.
   */
  nextLong(bound?: number | bigint): bigint {
    const source = this.#checkedSource();
    if (bound === undefined) return source.#long();
    refusePair("from + nextLong(until - from)", ...arguments);
    const isInteger = typeof bound === "bigint" || Number.isInteger(bound);
    if (!isInteger || bound < 1 || bound > 2 ** 63) {
      const rule = "be an integer from 1 to 2^63";
      throw badArgument("draw integer", "bound", rule, bound);
    }
    const surplus = BigInt(64 - (BigInt(bound) - 1n).toString(2).length);
    while (true) {
      const value = BigInt.asUintN(64, source.#long()) >> surplus;
      if (value < bound) return value;
    }
  }

  /** `length` characters, each from U+0001 to U+D7FF, so none is a surrogate. */
  nextString(length: number): string {
    const source = this.#checkedSource();
    checkInteger("draw string", "length", length, 0);
    let text = "";
    while (text.length < length) {
      text += String.fromCharCode(1 + source.#below(0xd7ff));
    }
    return text;
  }

  /** One of the 94 ASCII characters from `!` to `~`. */
  nextPrintableChar(): string {
    return String.fromCharCode(33 + this.#checkedSource().#below(94));
  }

  /** Gives ASCII letters and digits for ever, drawing each as it is read. */
  *alphanumeric(): IteratorObject<string, undefined> {
    while (true) {
      yield ALPHANUMERIC[this.#checkedSource().#below(ALPHANUMERIC.length)]!;
    }
  }

  /** A new array of `n` random bytes. */
  nextBytes(n: number): Uint8Array<ArrayBuffer> {
    const source = this.#checkedSource();
    checkInteger("draw bytes", "n", n, 0);
    const bytes = new Uint8Array(n);
    for (let i = 0, word = 0; i < n; i++, word >>= 8) {
      if ((i & 3) === 0) word = source.#word();
      bytes[i] = word;
    }
    return bytes;
  }

  /**
   * A generator with a stream of its own, seeded from this one. It is
   * interruptible if this one is.
   */
  split(): FastRandom {
    const child = new FastRandom(this.nextLong());
    return this.#viewed === undefined ? child : child.interruptible;
  }

  /** @internal */
  [INSPECT](...how: Inspection): string {
    const state = [...(this.#viewed ?? this).#state];
    return inspectState(this, { state }, how);
  }

  #checkedSource(): FastRandom {
    if (this.#viewed === undefined) return this;
    currentScope().check();
    return this.#viewed;
  }

  // One step of xoshiro128** 1.1, by David Blackman and Sebastiano Vigna. These
  // are methods because imported functions make a draw a sixth slower.
  #word(): number {
    const state = this.#state;
    const s3 = state[3]! ^ state[1]!;
    const s0 = state[0]!;
    const s1 = state[1]!;
    const s2 = state[2]! ^ s0;
    state[0] = s0 ^ s3;
    state[1] = s1 ^ s2;
    state[2] = s2 ^ s1 << 9;
    state[3] = s3 << 11 | s3 >>> 21;
    const scaled = Math.imul(s1, 5);
    return Math.imul(scaled << 7 | scaled >>> 25, 9);
  }

  #long(): bigint {
    return BigInt(this.#word()) << 32n | BigInt(this.#word() >>> 0);
  }

  #fraction(): number {
    return ((this.#word() >>> 11) * 2 ** 32 + (this.#word() >>> 0)) / 2 ** 53;
  }

  // Lemire's method: the high half of the 64-bit product word * bound.
  #below(bound: number): number {
    if (bound > 2 ** 32) return this.#belowWide(bound);
    while (true) {
      const word = this.#word();
      const low = Math.imul(word, bound) >>> 0;
      if (low >= bound || low >= 2 ** 32 % bound) {
        if (bound <= 2 ** 21) return (word >>> 0) * (bound / 2 ** 32) | 0;
        // Past 53 bits the product is inexact, by less than rounding removes.
        return ((word >>> 0) * bound - low) / 2 ** 32 + 0.5 >>> 0;
      }
    }
  }

  // Draws as many bits as bound - 1 has, until they are under the bound.
  #belowWide(bound: number): number {
    const surplus = Math.clz32((bound - 1) / 2 ** 32);
    while (true) {
      const value = (this.#word() >>> surplus) * 2 ** 32 + (this.#word() >>> 0);
      if (value < bound) return value;
    }
  }
}

/**
 * Refuses two numbers, as in Java's `nextInt(5, 10)`, of which a draw would
 * ignore one or both. `bounds.map(random.nextInt, random)` passes two as well,
 * but then the array.
 */
function refusePair(remedy: string, ...[a, b, third]: unknown[]): void {
  const isNumeric = (x: unknown) =>
    typeof x === "number" || typeof x === "bigint";
  if (isNumeric(a) && isNumeric(b) && typeof third !== "object") {
    throw new IllegalArgumentError(
      `Cannot draw with two arguments: write ${remedy}, received ${a} and ${b}`,
    );
  }
}
