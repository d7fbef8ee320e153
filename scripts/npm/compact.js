// A Rollup plugin that leaves less to parse, and keeps the code readable. It drops
// whole-line comments, halves the compiler's indentation, and escapes what is not
// ASCII, as one such character makes V8 hold a chunk in two bytes a character.
import MagicString from "magic-string";
import { isStd } from "./std_helpers.js";

const COMMENT = /^ *(?:\/\*\*[^]*?\*\/ *|\/\/.*)\r?\n/;
const HALF_OF_INDENT = /^( +)(?=\1\S)/;
const NOT_ASCII = /[\x80-\uffff]/g;

export function compact() {
  return {
    name: "compact",
    transform(code, id) {
      const text = new MagicString(code);
      text.replace(NOT_ASCII, escape);

      const templates = templatesIn(this.parse(code));
      const patterns = isStd(id) ? [COMMENT] : [COMMENT, HALF_OF_INDENT];
      const needless = new RegExp(
        patterns.map((p) => p.source).join("|"),
        "gm",
      );
      for (const { 0: found, index } of code.matchAll(needless)) {
        const isText = templates.some((t) => t.start <= index && index < t.end);
        if (!isText) text.remove(index, index + found.length);
      }
      const map = text.generateMap({ hires: "boundary" });
      return { code: text.toString(), map };
    },
  };
}

function escape(unit) {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

function templatesIn(node, found = []) {
  if (node.type === "TemplateElement") found.push(node);
  for (const child of Object.values(node)) {
    if (child && typeof child === "object") templatesIn(child, found);
  }
  return found;
}
