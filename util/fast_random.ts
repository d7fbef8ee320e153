import { badArgument, checkInteger } from "../lang/_check.ts";
import { currentScope } from "../lang/_scope.ts";
import { Xoshiro } from "./_xoshiro.ts";

/**
 * The integers `from`, `from + step`, ... up to and including `to`, or up to
 * but excluding `until`. `step` is 1 by default; a negative one counts down.
 */
export type IntRange =
  | { from: number; to: number; until?: undefined; step?: number }
  | { from: number; until: number; to?: undefined; step?: number };

const DRAW = "draw integer";

let shared: FastRandom | undefined;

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
  #source: Xoshiro;
  #isInterruptible = false;
  #view: FastRandom | undefined = undefined;

  /**
   * `seed` is a safe integer, or a bigint of 64 bits, signed or not. Different
   * seeds give different streams. Without one, the system picks it.
   */
  constructor(seed?: number | bigint) {
    this.#source = new Xoshiro(
      seed === undefined ? systemSeed() : checkedSeed(seed),
    );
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
      view.#source = this.#source;
      view.#isInterruptible = true;
      this.#view = view.#view = view;
    }
    return this.#view;
  }

  /**
   * An integer, without bias: from 0 to `bound - 1` for a bound of up to 2^53,
   * from a range, or with no argument any signed one of 32 bits.
   */
  nextInt(bound?: number | IntRange): number {
    const source = this.#checkedSource();
    if (typeof bound === "number") {
      if (Number.isInteger(bound) && bound >= 1 && bound <= 2 ** 53) {
        return source.below(bound);
      }
    } else if (bound === undefined) return source.word();
    return drawFromRange(source, bound);
  }

  /** A number from 0 up to but excluding 1, with 53 random bits. */
  nextDouble(): number {
    return this.#checkedSource().fraction();
  }

  /** True or false, equally likely. */
  nextBoolean(): boolean {
    return this.#checkedSource().word() < 0;
  }

  /** A normally distributed number, of mean 0 and standard deviation 1. */
  nextGaussian(): number {
    return this.#checkedSource().gaussian();
  }

  /** A signed integer of 64 bits. */
  nextLong(): bigint {
    const source = this.#checkedSource();
    return BigInt(source.word()) << 32n | BigInt(source.word() >>> 0);
  }

  /** A new array of `n` random bytes. */
  nextBytes(n: number): Uint8Array<ArrayBuffer> {
    checkInteger("draw bytes", "n", n, 0);
    const source = this.#checkedSource();
    const bytes = new Uint8Array(n);
    for (let i = 0, word = 0; i < n; i++, word >>= 8) {
      if ((i & 3) === 0) word = source.word();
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
    return this.#isInterruptible ? child.interruptible : child;
  }

  #checkedSource(): Xoshiro {
    if (this.#isInterruptible) currentScope().check();
    return this.#source;
  }
}

function systemSeed(): bigint {
  return crypto.getRandomValues(new BigUint64Array(1))[0]!;
}

function checkedSeed(seed: number | bigint): bigint {
  const fits = typeof seed === "bigint"
    ? seed >= -(2n ** 63n) && seed < 2n ** 64n
    : Number.isSafeInteger(seed);
  if (fits) return BigInt(seed);
  const rule = "be a safe integer or a 64-bit bigint";
  throw badArgument("create generator", "seed", rule, seed);
}

function drawFromRange(source: Xoshiro, range: number | IntRange): number {
  if (typeof range !== "object" || range === null) {
    const rule = "be an integer from 1 to 2^53, or a range";
    throw badArgument(DRAW, "bound", rule, range);
  }
  const { from, to, until, step = 1 } = range;
  checkInteger(DRAW, "from", from);
  checkInteger(DRAW, "step", step);
  if (step === 0) throw badArgument(DRAW, "step", "not be zero", step);
  if (to !== undefined && until !== undefined) {
    throw badArgument(DRAW, "until", "be left out when to is given", until);
  }
  const name = until === undefined ? "to" : "until";
  const end = until === undefined ? to : until;
  const direction = step > 0 ? 1 : -1;
  // An excluded end may lie one past the safe integers.
  const last = Number.isInteger(until) ? end - direction : end;
  if (!Number.isSafeInteger(last)) {
    throw badArgument(DRAW, name, "be a safe integer", end);
  }
  const span = (last - from) * direction;
  if (span < 0) {
    const rule = `leave a value in the range from ${from} by ${step}`;
    throw badArgument(DRAW, name, rule, end);
  }
  if (span >= 2 ** 53) {
    const rule = `keep the range from ${from} within 2^53 integers`;
    throw badArgument(DRAW, name, rule, end);
  }
  return from + step * source.below(Math.floor(span / Math.abs(step)) + 1);
}
