// Attribute values, normalized as section 3.3.3 of XML 1.0 says.
import { UNREAD } from "./_characters.ts";
import type { Entities } from "./_entities.ts";
import { readQuote } from "./_markup.ts";
import type { Scanner } from "./_scanner.ts";

/** Starts at the opening quote. */
export function readValue(s: Scanner, entities: Entities): string {
  const quote = readQuote(s, "the attribute's value").charCodeAt(0);
  return readValueUntil(quote, s, entities);
}

/** Starts after the opening quote, whose code is `quote`. */
export function readValueUntil(
  quote: number,
  s: Scanner,
  entities: Entities,
): string {
  const start = s.pos - 1;
  let value = readPlain(quote, s);
  if (s.peek() === quote) {
    s.pos++;
    return s.keep(value);
  }
  const depth = s.frames.length;
  for (;; value += readPlain(quote, s)) {
    const code = s.peek();
    if (code < 0) {
      if (s.frames.length === depth) s.unclosed("the value", start);
      s.leave();
    } else if (code === 0x26) {
      const part = entities.reference("attribute");
      value += typeof part === "string" ? part : `${UNREAD}${part.name};`;
    } else if (code === 0x3c) {
      s.fail(
        `an attribute's value cannot hold "<"; write &lt;, or close its quotes`,
      );
    } else {
      s.pos++;
      if (code === quote && s.frames.length === depth) return s.keep(value);
      s.step();
      value += code === quote ? String.fromCharCode(code) : " ";
    }
  }
}

/** The characters that stand for themselves, as far as they go. */
function readPlain(quote: number, s: Scanner): string {
  const { text, pos } = s;
  let end = pos;
  for (; end < text.length; end++) {
    const code = text.charCodeAt(end);
    if (code > 0x3c) continue;
    if (code === quote || code < 0x20 || code === 0x26 || code === 0x3c) break;
  }
  s.pos = end;
  return text.slice(pos, end);
}
