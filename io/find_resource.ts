import { quietly } from "../_core/promise.ts";
import { streamNames } from "./_location.ts";
import { discard, locate } from "./_resource.ts";
import { releasingAtInterrupt } from "./_waiting.ts";
import { type Chunks, OpenInput } from "./open_input.ts";

/**
 * Options of {@linkcode findResource} and {@linkcode findResourceAsStream}.
 *
 * @example
 * ```ts
 * import { findResource, type FindResourceOptions } from "@tinyts/utils/io";
 * import { assertEquals } from "@std/assert";
 *
 * const root = await findResource(import.meta, "/");
 * const orAtRoot: FindResourceOptions = { fallback: root };
 * const found = await findResource(import.meta, "LICENSE", orAtRoot);
 * assertEquals(found, new URL("LICENSE", root));
 * ```
 */
export interface FindResourceOptions {
  /** The URL of a folder, local or remote, to look in if it is missing. */
  fallback?: URL | string;
}

/**
 * The URL of a file or folder that ships with a module, local or remote. `base`
 * is that module's `import.meta` or URL. `name` is a path from the module's
 * folder or, with a leading `/`, from the root of its package: the nearest folder
 * with a `deno.json` or a `package.json`.
 *
 * Gives `MissingResourceError` if it is neither there nor under `fallback`.
 *
 * @example
 * ```ts
 * import { findResource, read } from "@tinyts/utils/io";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const license = await findResource(import.meta, "/LICENSE");
 * assertStringIncludes(await read(license), "MIT");
 * ```
 */
export function findResource(
  base: { readonly url: string } | URL | string,
  name: string,
  options: FindResourceOptions = {},
): Promise<URL> {
  return quietly(async () => {
    const search = { suffixes: [""], acceptsFolder: true };
    const { url, response } = await locate(base, name, options, search);
    await discard(response);
    return url;
  });
}

/**
 * The bytes of the file that {@linkcode findResource} finds. It tries `name`, then
 * `name.gz`, which it unpacks, then both under `fallback`. Read the stream to its
 * end or cancel it. An interrupt of its reader ends it with `InterruptedError`.
 *
 * @example
 * ```ts
 * import { findResourceAsStream, read } from "@tinyts/utils/io";
 * import { assertStringIncludes } from "@std/assert";
 *
 * const license = await findResourceAsStream(import.meta, "/LICENSE");
 * assertStringIncludes(await read(license), "MIT");
 * ```
 */
export function findResourceAsStream(
  base: { readonly url: string } | URL | string,
  name: string,
  options: FindResourceOptions = {},
): Promise<ReadableStream<Uint8Array<ArrayBuffer>>> {
  return quietly(async () => {
    const search = { suffixes: ["", ".gz"], acceptsFolder: false };
    const { url, response, suffix } = await locate(base, name, options, search);
    const input = new OpenInput(response ?? url);
    return streamOf(input, suffix ? input.unpacked(Infinity) : input.raw());
  });
}

function streamOf(
  input: OpenInput,
  chunks: Chunks,
): ReadableStream<Uint8Array<ArrayBuffer>> {
  const stream = new ReadableStream<Uint8Array<ArrayBuffer>>({
    async pull(controller) {
      try {
        const step = await releasingAtInterrupt(
          () => input.close(),
          () => chunks.next(),
        );
        // A copy, so that its reader may transfer the buffer.
        if (!step.done) return controller.enqueue(new Uint8Array(step.value));
        await input.close();
        controller.close();
      } catch (error) {
        await input.close();
        throw error;
      }
    },
    async cancel() {
      await input.close();
      await chunks.return();
    },
    // With no read-ahead, each pull runs in the scope of whoever reads.
  }, { highWaterMark: 0 });
  streamNames.set(stream, input.name);
  return stream;
}
