export const square = (n) => n * n;
export const add = ({ a, b }) => ({ sum: a + b });
export const echo = (value) => value;

export function loop(cells) {
  Atomics.add(cells, 0, 1);
  while (Atomics.load(cells, 1) === 0);
}

export function countPrimes(below) {
  let count = 0;
  for (let n = 2; n < below; n++) {
    let divisor = 2;
    while (divisor * divisor <= n && n % divisor !== 0) divisor++;
    if (divisor * divisor > n) count++;
  }
  return count;
}

export default square;
