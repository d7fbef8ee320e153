import { newDecoder } from "../io/decoder.ts";
import type { Decoder, Piece } from "./_decoder.ts";
import type { Skimmer } from "./_skimmer.ts";

const BLOCK = 65_536;

/**
 * The rest of a large document, element or token, which waits as bytes until its
 * end has come. A tree takes many times the memory and time, so one that never
 * ends would fill the heap long before it reached `maxBytes`.
 */
export class Backlog {
  /** How many bytes it holds. */
  size = 0;
  readonly #decoder: Decoder;
  readonly #skimmer: Skimmer | undefined;
  // A skimmer reads only UTF-8, so any other encoding is made into that.
  readonly #transcodes: boolean;
  #encoded = new Uint8Array();
  #fault: string | undefined = undefined;
  // Copies, since a stream may use its buffer again, and may give tiny chunks.
  readonly #blocks: Uint8Array[] = [];

  /** With no `skimmer`, it ends with the input. */
  constructor(decoder: Decoder, skimmer: Skimmer | undefined) {
    this.#decoder = decoder;
    this.#skimmer = skimmer;
    this.#transcodes = skimmer !== undefined && decoder.encoding !== "utf-8";
  }

  /** Takes the next chunk of the input, and tells whether to stop waiting. */
  add(chunk: Uint8Array): boolean {
    if (this.#transcodes) {
      const { text, fault } = this.#decoder.decode(chunk);
      chunk = this.#encode(text);
      this.#fault = fault;
    }
    for (let start = 0; start < chunk.length;) {
      const used = this.size % BLOCK;
      if (used === 0) this.#blocks.push(new Uint8Array(BLOCK));
      const part = chunk.subarray(start, start += BLOCK - used);
      this.#blocks.at(-1)!.set(part, used);
      this.size += part.length;
    }
    return this.#fault !== undefined || !!this.#skimmer?.findsEnd(chunk);
  }

  /** Uses one buffer again and again: a new one each time keeps the collector busy. */
  #encode(text: string): Uint8Array {
    const most = 3 * text.length;
    if (this.#encoded.length < most) this.#encoded = new Uint8Array(most);
    const { written } = new TextEncoder().encodeInto(text, this.#encoded);
    return this.#encoded.subarray(0, written);
  }

  /** Gives up what it holds, decoded. */
  *pieces(): Generator<Piece, void, undefined> {
    const decode = this.#transcodes
      ? newDecoder("utf-8")
      : (block: Uint8Array) => this.#decoder.decode(block);
    this.#blocks.reverse();
    for (let block; (block = this.#blocks.pop()); this.size -= BLOCK) {
      yield decode(block.subarray(0, this.size));
    }
    if (this.#fault !== undefined) yield { text: "", fault: this.#fault };
  }
}
