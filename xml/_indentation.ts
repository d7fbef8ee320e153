import type { Scanner } from "./_scanner.ts";
import { Text } from "./leaves.ts";

const MAX_SHARED_LAYOUT = 64;
// Line ends with their indentation: half of all nodes, in a usual document.
const LAYOUTS: (Text | undefined)[] = new Array(2 * MAX_SHARED_LAYOUT + 2);

/** At a line end: the node for it and its indentation, if a tag follows. */
export function readIndentation(s: Scanner): Text | undefined {
  const { text, pos } = s;
  if (pos + MAX_SHARED_LAYOUT >= text.length) return undefined;
  const filler = text.charCodeAt(pos + 1) === 0x09 ? 0x09 : 0x20;
  let length = 1;
  while (
    length < MAX_SHARED_LAYOUT && text.charCodeAt(pos + length) === filler
  ) length++;
  if (text.charCodeAt(pos + length) !== 0x3c) return undefined;
  s.pos += length;
  return LAYOUTS[2 * length + (filler & 1)] ??= Object.freeze(
    new Text("\n".padEnd(length, String.fromCharCode(filler))),
  );
}
