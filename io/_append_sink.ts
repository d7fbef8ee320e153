import type { Stats } from "node:fs";
import { currentScope } from "../_core/scope.ts";
import { nodeFs } from "./_location.ts";
import { TemporaryFile } from "./_temporary_file.ts";
import { breathe } from "./_waiting.ts";

const BLOCK = 1024 * 1024;

/**
 * Gathers the new text, and adds it when it is whole. The file is not replaced,
 * so the cost does not grow with it, and other appenders lose nothing.
 */
export class AppendSink {
  readonly #path: string;
  readonly #isNew: boolean;
  // The text is `#spilled`, then `#held`. A short one needs no temporary file.
  #spilled: TemporaryFile | undefined = undefined;
  #held: Uint8Array[] = [];
  #heldBytes = 0;
  // While the text is being added: what it takes to undo that.
  #adding: { fd: number; oldSize: number; added: number } | undefined =
    undefined;

  constructor(path: string, old: Stats | undefined) {
    this.#path = path;
    this.#isNew = old === undefined;
    if (old && old.size > 0) checkTakesUtf8(path);
  }

  async write(bytes: Uint8Array): Promise<void> {
    if (this.#heldBytes >= BLOCK) {
      this.#spilled ??= new TemporaryFile(this.#path, 0o600);
      await this.#spilled.write(this.#takeHeld());
    }
    this.#held.push(bytes);
    this.#heldBytes += bytes.length;
  }

  // Each block is added synchronously, so `abort` never meets a pending write.
  async finish(): Promise<void> {
    const { openSync, closeSync, fstatSync, readSync } = nodeFs();
    currentScope().check();
    const fd = openSync(this.#path, "a");
    this.#adding = { fd, oldSize: fstatSync(fd).size, added: 0 };
    if (this.#spilled) {
      const block = new Uint8Array(BLOCK);
      for (
        let count;
        (count = readSync(
          this.#spilled.fd,
          block,
          0,
          BLOCK,
          this.#adding.added,
        ));
      ) {
        this.#add(block.subarray(0, count));
        await breathe();
      }
    }
    this.#add(this.#takeHeld());
    this.#adding = undefined;
    closeSync(fd);
    await this.#spilled?.remove();
  }

  abort(): Promise<void> | undefined {
    try {
      this.#undo();
    } catch {
      // The old content is whole all the same, and the first failure is reported.
    }
    return this.#spilled?.remove();
  }

  #takeHeld(): Uint8Array {
    const { Buffer } = process.getBuiltinModule("node:buffer");
    this.#heldBytes = 0;
    return Buffer.concat(this.#held.splice(0));
  }

  #add(bytes: Uint8Array): void {
    const adding = this.#adding!;
    const start = adding.added;
    const end = start + bytes.length;
    try {
      while (adding.added < end) {
        const rest = bytes.subarray(adding.added - start);
        adding.added += nodeFs().writeSync(adding.fd, rest);
      }
    } catch (error) {
      // Deno does not tell how much of a failed write got through.
      const grown = nodeFs().fstatSync(adding.fd).size - adding.oldSize;
      if (grown < end) adding.added = grown;
      throw error;
    }
  }

  #undo(): void {
    if (this.#adding === undefined) return;
    const { fd, oldSize, added } = this.#adding;
    const { closeSync, fstatSync, ftruncateSync, unlinkSync } = nodeFs();
    this.#adding = undefined;
    try {
      // If someone else has appended meanwhile, their text must stay.
      if (fstatSync(fd).size !== oldSize + added) return;
      if (this.#isNew && oldSize === 0) unlinkSync(this.#path);
      else ftruncateSync(fd, oldSize);
    } finally {
      closeSync(fd);
    }
  }
}

const FOREIGN_MARKS: Record<number, string> = {
  0xfffe: "UTF-16",
  0xfeff: "UTF-16",
  0x1f8b: "gzip",
};

// UTF-8 at the end of such a file would be misread by everyone.
function checkTakesUtf8(path: string): void {
  const { openSync, readSync, closeSync } = nodeFs();
  const head = new DataView(new ArrayBuffer(2));
  let fd: number | undefined;
  try {
    readSync(fd = openSync(path, "r"), new Uint8Array(head.buffer), 0, 2, 0);
  } catch {
    // A log may be open to appending only.
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
  const format = FOREIGN_MARKS[head.getUint16(0)];
  if (format) throw new Error(`UTF-8 cannot be appended to ${format}`);
}
