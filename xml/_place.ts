/** A place in a text. `offset` counts UTF-16 units, and `column` code points. */
export interface Place {
  readonly offset: number;
  readonly line: number;
  readonly column: number;
}

export const FIRST_PLACE: Place = { offset: 0, line: 1, column: 1 };

/** The place after `text`, which starts at `place`. */
export function advance({ offset, line, column }: Place, text: string): Place {
  let lineStart = 0;
  for (let i; (i = text.indexOf("\n", lineStart)) >= 0; lineStart = i + 1) {
    line++;
    column = 1;
  }
  const rest = text.slice(lineStart);
  column += rest.replace(/[\udc00-\udfff]/g, "").length;
  return { offset: offset + text.length, line, column };
}
