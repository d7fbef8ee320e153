// The demo's CPU-bound work. An ordinary module: a worker needs no set-up.
import { checkInterrupted } from "@tinyts/utils/control";

/** Counts the primes below `limit`, the slow way. */
export function countPrimes(limit: number): number {
  let count = 0;
  for (let n = 2; n < limit; n++) {
    if (n % 1000 === 0) checkInterrupted();
    let divisor = 2;
    while (divisor * divisor <= n && n % divisor !== 0) divisor++;
    if (divisor * divisor > n) count++;
  }
  return count;
}
