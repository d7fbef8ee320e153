/**
 * The number of cores that this process can use; at least 1.
 *
 * @example
 * ```ts
 * import { availableProcessors } from "@tinyts/utils/workers";
 * import { assert } from "@std/assert";
 *
 * assert(availableProcessors() >= 1);
 * ```
 */
export function availableProcessors(): number {
  // Node 20 has no `navigator`.
  return globalThis.navigator?.hardwareConcurrency ||
    process.getBuiltinModule("node:os").availableParallelism();
}
