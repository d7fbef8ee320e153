import { badArgument } from "../_core/check.ts";

/**
 * Encodes text that comes in pieces. It refuses half of a surrogate pair, which
 * `TextEncoder` would replace without a word.
 */
export class Utf8Encoder {
  readonly #encoder = new TextEncoder();
  readonly #action: string;
  readonly #name: string;
  // The first half of a pair, when the last piece ended with one.
  #held = "";

  /** `name` is the argument that the text comes from. */
  constructor(action: string, name: string) {
    this.#action = action;
    this.#name = name;
  }

  encode(piece: string): Uint8Array<ArrayBuffer> {
    const text = this.#held + piece;
    const endsInHalf = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
    const whole = endsInHalf ? text.slice(0, -1) : text;
    this.#held = text.slice(whole.length);
    this.#check(whole);
    return this.#encoder.encode(whole);
  }

  end(): void {
    this.#check(this.#held);
  }

  #check(text: string): void {
    if (text.isWellFormed()) return;
    const place = text.search(/\p{Surrogate}/u);
    const around = text.slice(Math.max(place - 20, 0), place + 20);
    const rule = "hold no half of a surrogate pair";
    throw badArgument(this.#action, this.#name, rule, around);
  }
}
