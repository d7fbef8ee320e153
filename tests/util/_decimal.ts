/** Shaped like decimal.js and strict big.js: six places, and no numbers taken. */
export class Fixed {
  constructor(text) {
    if (typeof text !== "string") throw new TypeError("Invalid value");
    this.millionths = Math.round(Number(text) * 1e6);
  }

  plus(other) {
    return fixed((this.millionths + other.millionths) / 1e6);
  }

  minus(other) {
    return fixed((this.millionths - other.millionths) / 1e6);
  }

  div(divisor) {
    return fixed(this.millionths / new Fixed(divisor).millionths);
  }

  pow(exponent) {
    if (!Number.isInteger(exponent)) throw new TypeError("Invalid exponent");
    return fixed((this.millionths / 1e6) ** exponent);
  }

  cmp(other) {
    const { millionths } = other instanceof Fixed ? other : new Fixed(other);
    return this.millionths === millionths
      ? 0
      : Math.sign(this.millionths - millionths);
  }

  valueOf() {
    throw new TypeError("valueOf disallowed");
  }
}

export const fixed = (n) => new Fixed(String(n));
