/**
 * Reads and writes text as people have it: files, URLs and streams, gzipped or
 * not, with any line ends. A read gives the right text or an error that names the
 * cause, a file is written all or nothing, and both can be interrupted.
 *
 * ```ts
 * import { readAll } from "@tinyts/utils/io";
 * import { assertEquals } from "@std/assert";
 *
 * const fromNotepad = new Blob(["\ufeffone\r\n\r\ntwo\r\n"]);
 * assertEquals(await readAll(fromNotepad), ["one", "two"]);
 * ```
 *
 * @module
 */
export {
  findResource,
  findResourceAsStream,
  type FindResourceOptions,
} from "./find_resource.ts";
export type { Collected, Collector } from "./collector.ts";
export { interruptibleFetch } from "./interruptible_fetch.ts";
export { listPaths, type ListPathsOptions, readPaths } from "./list_paths.ts";
export { noParsing } from "./no_parsing.ts";
export { read, type ReadOptions } from "./read.ts";
export { readAll, type ReadAllOptions } from "./read_all.ts";
export { readingAll, type ReadingAllOptions } from "./reading_all.ts";
export type { Input, NodeReadable, NodeWritable, Output } from "./types.ts";
export { write, type WriteOptions } from "./write.ts";
export { writeAll, type WriteAllOptions } from "./write_all.ts";
