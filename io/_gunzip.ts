import { Deferred } from "../_core/promise.ts";
import { waitFor } from "./_waiting.ts";

/**
 * Unpacks gzip data, no faster than the result is taken.
 *
 * `DecompressionStream` will not do. On Deno and Node 26 it refuses a file of
 * several members, such as `cat a.gz b.gz`, and Deno's unpacks a whole chunk at
 * once, however large it gets.
 */
export async function* gunzip(
  chunks: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array, void, undefined> {
  const zlib = process.getBuiltinModule("node:zlib")
    .createGunzip({ chunkSize: 64 * 1024 });
  let changed = new Deferred<void>();
  let isBusy = false;
  let failed: Error | undefined;
  const wake = (): void => changed.resolve();
  const rest = (error?: Error | null): void => {
    failed ??= error ?? undefined;
    isBusy = false;
    wake();
  };
  zlib.on("readable", wake).on("error", rest);

  async function* outputOf(start: () => void): AsyncGenerator<Uint8Array> {
    isBusy = true;
    start();
    while (failed === undefined) {
      const output: Uint8Array | null = zlib.read();
      if (output !== null) yield output;
      else if (!isBusy) return;
      else await waitFor(() => (changed = new Deferred()).promise);
    }
    throw failed;
  }

  try {
    let fed = 0;
    for await (const chunk of chunks) {
      // zlib stops for good at a zero byte after a member. That is padding if
      // only zeros follow; anything else would be lost without a word.
      if (zlib.bytesWritten === fed) {
        yield* outputOf(() => zlib.write(chunk, rest));
      }
      const unused = chunk.subarray(Math.max(zlib.bytesWritten - fed, 0));
      if (unused.some((byte) => byte !== 0)) {
        throw new Error("other data follows the gzip data");
      }
      fed += chunk.length;
    }
    if (fed > 0 && zlib.bytesWritten === fed) {
      yield* outputOf(() => zlib.on("end", rest).end());
    }
  } finally {
    zlib.destroy();
  }
}
