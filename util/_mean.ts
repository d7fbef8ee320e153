/** The mean of one or more numbers, from their exact sum. */
export function mean(values: Float64Array): number {
  const count = values.length;
  let largest = 0;
  for (const value of values) largest = Math.max(largest, Math.abs(value));
  if (!Number.isFinite(largest)) {
    // Finite values are left out, as they could overflow to the other infinity.
    return values.reduce((sum, x) => Number.isFinite(x) ? sum : sum + x, 0);
  }
  // Dividing by a power of two is exact, and keeps every sum below finite.
  const scale = largest * 4 * count === Infinity ? 2 ** 64 : 1;
  const sum = new ExactSum();
  for (const value of values) sum.add(value / scale);
  const estimate = sum.rounded() / count;
  // The estimate was rounded twice. What it leaves of the sum corrects it.
  for (let i = 0; i < count; i++) sum.add(-estimate);
  return (estimate + sum.rounded() / count) * scale;
}

/** Shewchuk's expansion: a sum kept as numbers whose bits do not overlap. */
class ExactSum {
  // The first `#size` are in use, smallest first.
  readonly #parts: number[] = [];
  #size = 0;

  add(value: number): void {
    let size = 0;
    for (let i = 0; i < this.#size; i++) {
      const part = this.#parts[i]!;
      const sum = value + part;
      const taken = sum - value;
      const lost = (value - (sum - taken)) + (part - taken);
      if (lost !== 0) this.#parts[size++] = lost;
      value = sum;
    }
    this.#parts[size] = value;
    this.#size = size + 1;
  }

  rounded(): number {
    return this.#parts.slice(0, this.#size).reduceRight((a, b) => a + b, 0);
  }
}
