import { checkBoolean, checkOptions } from "../_core/check.ts";
import { quietly } from "../_core/promise.ts";
import { failure, unlessSilent } from "./_errors.ts";
import { nodeFs, nodePath, quoted, toPath } from "./_location.ts";
import { waitFor } from "./_waiting.ts";
import { type Collected, type Collector, collectorOf } from "./collector.ts";

/**
 * Options of {@linkcode listPaths}, and of {@linkcode readPaths} other than
 * `into`.
 *
 * @example
 * ```ts
 * import { listPaths, type ListPathsOptions } from "@tinyts/utils/io";
 * import { assertEquals } from "@std/assert";
 *
 * const ifAny: ListPathsOptions = { silent: true };
 * assertEquals(await listPaths("no such folder", ifAny), []);
 * ```
 */
export interface ListPathsOptions {
  /** Whether a folder that cannot be listed gives an empty result. */
  silent?: boolean;
}

/**
 * The path of each entry of the folder `dir`, joined to `dir` and sorted by code
 * unit. Hidden entries are included; subfolders are not entered.
 *
 * @example
 * ```ts
 * import { listPaths, write } from "@tinyts/utils/io";
 * import { assertEquals } from "@std/assert";
 * import { join } from "node:path";
 *
 * const dir = await Deno.makeTempDir();
 * await write(join(dir, "b.txt"), "");
 * await write(join(dir, "a.txt"), "");
 * assertEquals(await listPaths(dir), [join(dir, "a.txt"), join(dir, "b.txt")]);
 * await Deno.remove(dir, { recursive: true });
 * ```
 */
export function listPaths(
  dir: string | URL,
  options: ListPathsOptions = {},
): Promise<string[]> {
  return quietly(() => {
    const path = toPath("list", "dir", dir);
    checkOptions("list", options, ["silent"]);
    const { silent = false } = options;
    checkBoolean("list", "silent", silent);
    return unlessSilent(silent, [], entriesOf(path));
  });
}

/**
 * What {@linkcode listPaths} gives, in the collection `into`.
 *
 * @example
 * ```ts
 * import { readPaths } from "@tinyts/utils/io";
 * import { assert } from "@std/assert";
 *
 * const paths = await readPaths(".", { into: Set });
 * assert(paths.has("deno.json"));
 * ```
 */
export function readPaths(
  dir: string | URL,
  options?: ListPathsOptions & { into?: ArrayConstructor },
): Promise<string[]>;
/** The paths in `dir`, as a set. */
export function readPaths(
  dir: string | URL,
  options: ListPathsOptions & { into: SetConstructor },
): Promise<Set<string>>;
/** What the function `into.from` makes of the paths in `dir`. */
export function readPaths<C>(
  dir: string | URL,
  options: ListPathsOptions & {
    into: Collector<string, C> & { prototype?: never };
  },
): Promise<C>;
/** The paths in `dir`, in an instance of the class `into`. */
export function readPaths<I extends Collector<string, unknown>>(
  dir: string | URL,
  options: ListPathsOptions & { into: I },
): Promise<Collected<I, string>>;
export function readPaths(
  dir: string | URL,
  options: ListPathsOptions & { into?: unknown } = {},
): Promise<unknown> {
  return quietly(async () => {
    checkOptions("list", options, ["into"]);
    const collect = collectorOf<string>("list", options.into);
    return collect(await listPaths(dir, options));
  });
}

async function entriesOf(dir: string): Promise<string[]> {
  try {
    const names = await waitFor(() => nodeFs().promises.readdir(dir));
    const { join } = nodePath();
    return names.sort().map((name) => join(dir, name));
  } catch (error) {
    throw failure("list", quoted(dir), error);
  }
}
