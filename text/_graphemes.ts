// A segmenter copies its whole input, in some engines once for each segment. So
// it only ever sees a short window, which starts at a known boundary.
const WINDOW = 128;
// Below the combining marks, only CR and LF ever join.
const MAY_JOIN = /[\r\u0300-\uffff]/;

let segmenter: Intl.Segmenter | undefined;

/**
 * Passes over up to `limit` graphemes from the boundary `start`, and reads
 * little further. Gives the index reached and how many there were.
 */
export function skipGraphemes(
  text: string,
  limit: number,
  start = 0,
): { end: number; count: number } {
  let end = start;
  let count = 0;
  while (count < limit && end < text.length) {
    const plain = countPlain(text, end, limit - count);
    if (plain > 0) {
      end += plain;
      count += plain;
      continue;
    }
    for (end of boundariesAfter(text, end)) if (++count === limit) break;
  }
  return { end, count };
}

/** How many code units from `start`, up to `limit`, are surely whole graphemes. */
function countPlain(text: string, start: number, limit: number): number {
  const ahead = text.slice(start, start + limit + 1);
  const index = ahead.search(MAY_JOIN);
  return index < 0 ? Math.min(ahead.length, limit) : index - 1;
}

/** The next few boundaries, at least one. */
function* boundariesAfter(text: string, start: number): Generator<number> {
  segmenter ??= new Intl.Segmenter();
  for (let size = WINDOW, found = false; !found; size *= 2) {
    let stop = start + size;
    // Half a surrogate pair would pass for a grapheme of its own.
    if (text.codePointAt(stop - 1)! > 0xffff) stop++;
    for (const { index } of segmenter.segment(text.slice(start, stop))) {
      if (index === 0) continue;
      yield start + index;
      // A window that has grown is for one long grapheme only.
      if (size > WINDOW) return;
      found = true;
    }
    if (stop >= text.length) return yield text.length;
  }
}
