// A clone copies a buffer twice: into the message, and out of it. To copy it
// here and move the copy saves one of those.
import { copyContainers, isContainer, someReachable } from "./_reachable.ts";

const LEAST_BYTES = 1 << 16;
const MOST_PARTS = 256;

type TypedArrayClass = new (
  buffer: ArrayBuffer,
  offset: number,
  length: number,
) => object;

/**
 * If `value` is large typed arrays in a little plain data, gives a copy that
 * clones as it does, and whose `buffers` nobody else has.
 */
export function copyBulk(
  value: unknown,
): { value: unknown; buffers: ArrayBuffer[] } | undefined {
  if (!isBulk(value)) return undefined;
  const buffers = new Map<ArrayBuffer, ArrayBuffer>();
  const views = new Map<object, object>();
  const root = copyContainers({ value }, (part) => {
    if (!isFixedTypedArray(part)) return part;
    const { buffer, byteOffset, length, [Symbol.toStringTag]: name } = part;
    if (!buffers.has(buffer)) buffers.set(buffer, copyOf(buffer));
    if (!views.has(part)) {
      const Class: TypedArrayClass = globalThis[name];
      views.set(part, new Class(buffers.get(buffer)!, byteOffset, length));
    }
    return views.get(part);
  });
  return { value: root.value, buffers: [...buffers.values()] };
}

// `slice` would fill the new memory with zeros first.
function copyOf(buffer: ArrayBuffer): ArrayBuffer {
  const { Buffer } = process.getBuiltinModule("node:buffer");
  const copy = Buffer.allocUnsafeSlow(buffer.byteLength);
  copy.set(new Uint8Array(buffer));
  return copy.buffer as ArrayBuffer;
}

function isBulk(value: unknown): boolean {
  let bytes = 0;
  let parts = 0;
  const isOtherwise = someReachable(value, (part) => {
    parts += Array.isArray(part) ? 1 + part.length : 1;
    if (isFixedTypedArray(part)) bytes += part.buffer.byteLength;
    else if (typeof part === "object" && part && !isContainer(part)) {
      return true;
    }
    return parts > MOST_PARTS;
  });
  return !isOtherwise && bytes >= LEAST_BYTES;
}

// Of any type of element. It is neither shared nor resizable.
function isFixedTypedArray(value: unknown): value is Uint8Array<ArrayBuffer> {
  if (!ArrayBuffer.isView(value) || value instanceof DataView) return false;
  const { buffer } = value;
  return buffer instanceof ArrayBuffer && !Reflect.get(buffer, "resizable");
}
