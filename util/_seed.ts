// From a seed to the state of xoshiro128**. The result may never change.
import { badArgument } from "../_core/check.ts";

const GOLDEN_GAMMA = 0x9e3779b97f4a7c15n;

/** Two outputs of SplitMix64, as four words, each output's low word first. */
export function initialState(
  action: string,
  seed: number | bigint | undefined,
): number[] {
  const start = seed === undefined ? systemSeed() : checked(action, seed);
  // A negative seed counts down, which keeps -1 apart from 2^64 - 1. The two
  // counters differ and `mix` is a bijection, so the state is never all zero.
  const gamma = start < 0n ? -GOLDEN_GAMMA : GOLDEN_GAMMA;
  const first = mix(start + gamma);
  const second = mix(start + 2n * gamma);
  return [
    lowWord(first),
    lowWord(first >> 32n),
    lowWord(second),
    lowWord(second >> 32n),
  ];
}

function systemSeed(): bigint {
  return crypto.getRandomValues(new BigUint64Array(1))[0]!;
}

function checked(action: string, seed: number | bigint): bigint {
  const fits = typeof seed === "bigint"
    ? seed >= -(2n ** 63n) && seed < 2n ** 64n
    : Number.isSafeInteger(seed);
  if (fits) return BigInt(seed);
  const rule = "be a safe integer or a 64-bit bigint";
  throw badArgument(action, "seed", rule, seed);
}

function mix(counter: bigint): bigint {
  let z = BigInt.asUintN(64, counter);
  z = BigInt.asUintN(64, (z ^ z >> 30n) * 0xbf58476d1ce4e5b9n);
  z = BigInt.asUintN(64, (z ^ z >> 27n) * 0x94d049bb133111ebn);
  return z ^ z >> 31n;
}

function lowWord(bits: bigint): number {
  return Number(BigInt.asIntN(32, bits));
}
