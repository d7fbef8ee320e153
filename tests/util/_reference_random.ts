// The algorithms of docs/util.md in plain bigint arithmetic, with no shortcuts.
const u32 = (n) => BigInt.asUintN(32, n);
const u64 = (n) => BigInt.asUintN(64, n);
const rotate = (n, by) => u32(n << by) | n >> 32n - by;

export function splitMix(seed) {
  const gamma = (seed < 0n ? -1n : 1n) * 0x9e3779b97f4a7c15n;
  return [1n, 2n].map((step) => {
    let z = u64(seed + step * gamma);
    z = u64((z ^ z >> 30n) * 0xbf58476d1ce4e5b9n);
    z = u64((z ^ z >> 27n) * 0x94d049bb133111ebn);
    return z ^ z >> 31n;
  });
}

export function xoshiro([a, b, c, d]) {
  return () => {
    const word = u32(rotate(u32(b * 5n), 7n) * 9n);
    [a, b, c, d] = [
      a ^ b ^ d,
      a ^ b ^ c,
      a ^ c ^ u32(b << 9n),
      rotate(b ^ d, 11n),
    ];
    return word;
  };
}

export function wordsFor(seed) {
  return xoshiro(splitMix(seed).flatMap((n) => [u32(n), n >> 32n]));
}

export function below(word, bound) {
  while (bound <= 2n ** 32n) {
    const product = word() * bound;
    if (u32(product) >= 2n ** 32n % bound) return product >> 32n;
  }
  const bits = BigInt((bound - 1n).toString(2).length);
  while (true) {
    const value = word() >> 64n - bits << 32n | word();
    if (value < bound) return value;
  }
}
