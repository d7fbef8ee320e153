// Seeded streams are part of the public contract: no result of this file may
// ever change. docs/util.md specifies each algorithm.

const GOLDEN_GAMMA = 0x9e3779b97f4a7c15n;

/** SplitMix64's output function, a bijection on 64 bits. */
function mix(counter: bigint): bigint {
  let z = BigInt.asUintN(64, counter);
  z = BigInt.asUintN(64, (z ^ z >> 30n) * 0xbf58476d1ce4e5b9n);
  z = BigInt.asUintN(64, (z ^ z >> 27n) * 0x94d049bb133111ebn);
  return z ^ z >> 31n;
}

function lowWord(bits: bigint): number {
  return Number(BigInt.asIntN(32, bits)) | 0;
}

/** xoshiro128** 1.1, by David Blackman and Sebastiano Vigna. */
export class Xoshiro {
  #s0 = 0;
  #s1 = 0;
  #s2 = 0;
  #s3 = 0;

  constructor(seed: bigint) {
    // A negative seed counts down, which keeps -1 apart from 2^64 - 1. The two
    // counters differ and `mix` is a bijection, so the state is never all zero.
    const gamma = seed < 0n ? -GOLDEN_GAMMA : GOLDEN_GAMMA;
    const first = mix(seed + gamma);
    const second = mix(seed + 2n * gamma);
    this.#s0 = lowWord(first);
    this.#s1 = lowWord(first >> 32n);
    this.#s2 = lowWord(second);
    this.#s3 = lowWord(second >> 32n);
  }

  /** The next 32 bits, signed. */
  word(): number {
    const s0 = this.#s0;
    const s1 = this.#s1;
    const s2 = this.#s2 ^ s0;
    const s3 = this.#s3 ^ s1;
    this.#s0 = s0 ^ s3;
    this.#s1 = s1 ^ s2;
    this.#s2 = s2 ^ s1 << 9;
    this.#s3 = s3 << 11 | s3 >>> 21;
    const scaled = Math.imul(s1, 5);
    return Math.imul(scaled << 7 | scaled >>> 25, 9);
  }

  /** A multiple of 2^-53 in [0, 1). */
  fraction(): number {
    return ((this.word() >>> 11) * 2 ** 32 + (this.word() >>> 0)) / 2 ** 53;
  }

  /** An integer in [0, bound), for an integer bound from 1 to 2^53. */
  below(bound: number): number {
    if (bound > 2 ** 32) return this.#belowWide(bound);
    // Lemire's method: the high half of the 64-bit product word * bound.
    while (true) {
      const word = this.word();
      const low = Math.imul(word, bound) >>> 0;
      if (low >= bound || low >= 2 ** 32 % bound) {
        // The double product is off by at most 2^11, which rounding removes.
        return ((word >>> 0) * bound - low) / 2 ** 32 + 0.5 >>> 0;
      }
    }
  }

  // Draws as many bits as bound - 1 has, until they are under the bound.
  #belowWide(bound: number): number {
    const surplus = Math.clz32((bound - 1) / 2 ** 32);
    while (true) {
      const value = (this.word() >>> surplus) * 2 ** 32 + (this.word() >>> 0);
      if (value < bound) return value;
    }
  }

  /**
   * Kinderman and Monahan's ratio of uniforms. Engines differ in the last bit
   * of `Math.log`; here it only accepts or rejects, and is no part of the value.
   */
  gaussian(): number {
    while (true) {
      const u = 1 - this.fraction();
      // The factor is sqrt(8 / e), rounded up.
      const x = 1.7156 * (this.fraction() - 0.5) / u;
      if (x * x <= -4 * Math.log(u)) return x;
    }
  }
}
