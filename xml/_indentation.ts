import type { Scanner } from "./_scanner.ts";
import { Text } from "./leaves.ts";

const MAX_SHARED_LAYOUT = 64;
// Line ends with their indentation: half of all nodes, in a usual document.
const LAYOUTS: (Text | undefined)[] = new Array(2 * MAX_SHARED_LAYOUT + 2);

/** At a line end: the node for it and its indentation, if a tag follows. */
export function readIndentation(s: Scanner): Text | undefined {
  const { text, pos } = s;
  if (pos + MAX_SHARED_LAYOUT >= text.length) return undefined;
  let length = 1;
  let code = text.charCodeAt(pos + 1);
  const filler = code === 0x09 ? 0x09 : 0x20;
  while (code === filler && length < MAX_SHARED_LAYOUT) {
    code = text.charCodeAt(pos + ++length);
  }
  if (code !== 0x3c) return undefined;
  s.pos += length;
  return LAYOUTS[2 * length + (filler & 1)] ??= Object.freeze(
    new Text("\n".padEnd(length, String.fromCharCode(filler))),
  );
}
