import { badArgument } from "../_core/check.ts";

const marks = /* @__PURE__ */ new WeakMap<object, readonly object[]>();

/**
 * Marks an argument of a worker call, or a worker's result, so that `buffers`
 * are moved to the other thread and not copied. Returns `value`.
 *
 * The buffers are detached when the call starts, so one that never starts loses
 * nothing. Mark the argument or the result itself, not something inside it.
 *
 * @example
 * ```ts
 * import { transfer, WorkerPool } from "@tinyts/utils/workers";
 * import { assertEquals } from "@std/assert";
 *
 * const url = "data:text/javascript,export const size = (x) => x.length";
 * await using pool = new WorkerPool(url);
 * const bytes = new Uint8Array(1000);
 * assertEquals(await pool.call("size", [transfer(bytes, [bytes.buffer])]), 1000);
 * assertEquals(bytes.length, 0);
 * ```
 */
export function transfer<T extends object>(
  value: T,
  buffers: readonly object[],
): T {
  if (typeof value !== "object" || value === null) {
    throw badArgument("transfer", "value", "be an object", value);
  }
  if (!Array.isArray(buffers)) {
    throw badArgument("transfer", "buffers", "be an array", buffers);
  }
  for (const buffer of buffers) {
    if (typeof buffer !== "object" || !buffer || ArrayBuffer.isView(buffer)) {
      const rule = "be transferable (for a typed array, give its `buffer`)";
      throw badArgument("transfer", "each buffer", rule, buffer);
    }
  }
  marks.set(value, [...new Set(buffers)]);
  return value;
}

/** What `transfer` asked to move with `value`, if anything. Uses up the mark. */
export function takeMark(value: unknown): readonly object[] | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  const buffers = marks.get(value);
  marks.delete(value);
  return buffers;
}
