// The constructs that the content and the DTD have in common. Each function is
// called at the first character of its construct.
import { isCharacter, PREDEFINED } from "./_characters.ts";
import { brief, type Scanner } from "./_scanner.ts";
import type { Prolog } from "./document.ts";
import { Comment, ProcessingInstruction } from "./leaves.ts";

export function readComment(s: Scanner): Comment {
  const start = s.pos;
  s.pos += "<!--".length;
  const text = s.until("--", "the comment", start);
  if (s.peek() < 0) s.unclosed("the comment", start);
  if (!s.skip(">")) s.fail('a comment cannot hold "--"', s.pos - 2);
  return new Comment(text);
}

export function readInstruction(s: Scanner): ProcessingInstruction {
  const start = s.pos;
  s.pos += "<?".length;
  const target = s.plainName("the target of a processing instruction");
  if (target.toLowerCase() === "xml") {
    s.fail(
      target === "xml"
        ? "the XML declaration must be at the very start; remove what is " +
          "before it, even white space"
        : `the target "${target}" is reserved; a declaration starts with "<?xml"`,
      start,
    );
  }
  if (s.skip("?>")) return new ProcessingInstruction(target, "");
  if (!s.space()) s.expected('a space or "?>" after the target');
  const data = s.until("?>", "the processing instruction", start);
  return new ProcessingInstruction(target, data);
}

const REFERENCES = Array.from(PREDEFINED, ([name, character]) => ({
  first: name.charCodeAt(0),
  reference: `&${name};`,
  character,
}));

/** Reads a reference to a character or a predefined entity, if it is one. */
export function readBuiltInReference(s: Scanner): string | undefined {
  s.step();
  const code = s.peek(1);
  if (code === 0x23) return readCharacterReference(s);
  for (let i = 0; i < REFERENCES.length; i++) {
    const { first, reference, character } = REFERENCES[i]!;
    if (code === first && s.skip(reference)) return character;
  }
  return undefined;
}

export function readCharacterReference(s: Scanner): string {
  const { text, pos } = s;
  const radix = s.peek(2) === 0x78 ? 16 : 10;
  const first = radix === 16 ? 3 : 2;
  let length = first;
  let code = 0;
  for (let digit; (digit = digitOf(s.peek(length))) < radix; length++) {
    code = code * radix + digit;
  }
  if (length === first || s.peek(length) !== 0x3b) {
    s.fail('"&#" must start a character reference, such as &#160; or &#xA0;');
  }
  const end = pos + length + 1;
  if (!isCharacter(code)) {
    const reference = brief(text.slice(pos, end));
    s.fail(`${reference} refers to a character that is not allowed in XML`);
  }
  s.pos = end;
  return String.fromCodePoint(code);
}

/** The value of a hexadecimal digit, or 16 for any other character. */
function digitOf(code: number): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  const lower = code | 0x20;
  return lower >= 0x61 && lower <= 0x66 ? lower - 0x61 + 10 : 16;
}

/** Reads `&name;`, and gives the name. */
export function readEntityName(s: Scanner): string {
  const start = s.pos++;
  const name = s.name();
  if (name === undefined || s.peek() !== 0x3b) {
    const found = name ? `"&${brief(name.name)}" has no ";"` : 'a bare "&"';
    s.fail(`${found}; write &amp; for the character itself`, start);
  }
  s.pos++;
  if (name.prefix !== undefined) {
    s.fail(`the entity &${brief(name.name)}; may have no colon`, start);
  }
  return name.name;
}

/** Skips an opening quote, and gives it. */
export function readQuote(s: Scanner, what: string): string {
  const code = s.peek();
  if (code !== 0x22 && code !== 0x27) s.expected(`${what} in quotes`);
  s.pos++;
  return code === 0x22 ? '"' : "'";
}

/** The XML declaration, or that of an external entity, if one comes next. */
export function readXmlDeclaration(
  s: Scanner,
  of: "document" | "entity",
): Prolog {
  if (!/^<\?xml[ \t\n?]/.test(s.text.slice(s.pos, s.pos + 6))) return {};
  s.pos += "<?xml".length;
  const missing = (field: string): never => {
    s.space();
    return s.expected(`${field} in the XML declaration`);
  };
  const version = readField(s, "version", /1\.\d+/y, "1.0");
  if (of === "document" && !version) missing('version="1.0"');
  const encoding = readField(s, "encoding", /[A-Za-z][\w.-]*/y, "UTF-8");
  if (of === "entity" && !encoding) missing('encoding="UTF-8"');
  const standalone = of === "document"
    ? readField(s, "standalone", /yes|no/y, "yes")
    : undefined;
  s.space();
  s.expect("?>", "to end the XML declaration");
  return {
    version,
    encoding,
    standalone: standalone === undefined ? undefined : standalone === "yes",
  };
}

function readField(
  s: Scanner,
  name: string,
  pattern: RegExp,
  example: string,
): string | undefined {
  const before = s.pos;
  if (!(s.space() && s.skip(name))) return void (s.pos = before);
  s.space();
  s.expect("=", `after ${name}`);
  s.space();
  const quote = readQuote(s, `the value of ${name}`);
  pattern.lastIndex = s.pos;
  const [value] = pattern.exec(s.text) ??
    s.expected(`a value of ${name} such as "${example}"`);
  s.pos += value.length;
  if (!s.skip(quote)) s.expected(`the closing quote of ${name}`);
  return value;
}
