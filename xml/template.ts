import { badArgument } from "../_core/check.ts";
import { isNothing, textOf } from "./_arguments.ts";
import { wholeText } from "./_decoder.ts";
import { type Token, Tokenizer } from "./_tokenizer.ts";
import { elem } from "./builders.ts";
import { type Content, Elem, toNodes, type XmlNode } from "./elem.ts";
import { settingsOf } from "./options.ts";
import { Scope } from "./scope.ts";

const ACTION = "fill template";

// The tokenizer never sees a value, so none can be markup. It reads the template
// once, with a character of private use, the hole, in the place of each.
interface Parsed {
  readonly hole: string;
  readonly tokens: readonly Token[];
}

const cache = new WeakMap<TemplateStringsArray, Parsed>();

/**
 * An element, written as XML. A value is content, or all or part of an
 * attribute's value, and is never markup. `undefined`, `null` and `false` give no
 * content, and leave out an attribute whose whole value they are.
 *
 * @example
 * ```ts
 * import { xml } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * const items = ["R&D", "<b>"].map((name) => xml`<li>${name}</li>`);
 * assertEquals(
 *   String(xml`<ul id=${7} class=${undefined}>${items}</ul>`),
 *   '<ul id="7"><li>R&amp;D</li><li>&lt;b&gt;</li></ul>',
 * );
 * ```
 */
export function xml(strings: TemplateStringsArray, ...values: Content[]): Elem {
  if (!Array.isArray(strings?.raw)) {
    const rule = "be a template (write xml`<a/>`, or use parseXml)";
    throw badArgument(ACTION, "the argument", rule, strings);
  }
  if (!cache.has(strings)) cache.set(strings, parse(strings));
  const { hole, tokens } = cache.get(strings)!;
  let next = 0;
  const fill = (text: string): Content[] =>
    text.split(hole).flatMap((part, i) => i ? [values[next++], part] : [part]);

  const open: Tag[] = [{
    name: "",
    scope: Scope.empty,
    pairs: [],
    children: [],
  }];
  for (const token of tokens) {
    const parent = open.at(-1)!;
    if (token.kind === "element") {
      const pairs: Tag["pairs"] = [];
      const bindings: Tag["pairs"] = [];
      for (const { name, value } of token.attributes) {
        const parts = fill(value);
        if (value === hole && isNothing(parts[1])) continue;
        const pair: [string, string] = [name, valueOf(name, parts)];
        if (!/^xmlns(:|$)/.test(name)) pairs.push(pair);
        else bindings.push([name.slice("xmlns:".length), pair[1]]);
      }
      const scope = parent.scope.append(bindings);
      open.push({ name: token.name, scope, pairs, children: [] });
    } else if (token.kind === "end") {
      const { name, scope, pairs, children } = open.pop()!;
      const done = elem(name, { scope, attributes: pairs, children });
      open.at(-1)!.children.push(done);
    } else if (token.kind === "text" && !token.isCData) {
      toNodes(ACTION, fill(token.text), parent.children);
    } else parent.children.push(token as XmlNode);
  }
  return open[0]!.children[0] as Elem;
}

interface Tag {
  name: string;
  scope: Scope;
  pairs: [name: string, value: string][];
  children: XmlNode[];
}

function valueOf(name: string, value: unknown): string {
  if (Array.isArray(value)) return value.map((v) => valueOf(name, v)).join("");
  if (isNothing(value)) return "";
  const node = value as XmlNode;
  const text = node.kind === "text" ? node.text : value;
  return textOf(ACTION, `the value of ${name}`, text);
}

function parse(strings: TemplateStringsArray): Parsed {
  // A part with an escape that JavaScript does not know has only its raw form.
  const parts = strings.map((part, i) => part ?? strings.raw[i]);
  const hole = unusedCharacter(parts.join(""));
  const source = parts.join(hole).replace(
    /<[^!?<>](?:"[^"<]*"|'[^'<]*'|[^<>"'])*>/g,
    (tag) =>
      tag.replace(
        /"[^"]*"|'[^']*'|(=\s*)([\ue000-\uf8ff])/g,
        (all, equals, next) => next === hole ? `${equals}"${hole}"` : all,
      ),
  );
  // The first reading checks the prefixes. The second leaves their declarations
  // among the attributes, where they can have holes too.
  tokenize(source, hole, { namespaces: true });
  return { hole, tokens: tokenize(source, hole, { namespaces: false }) };
}

function tokenize(
  source: string,
  hole: string,
  options: { namespaces: boolean },
): Token[] {
  const tokenizer = new Tokenizer("the template", settingsOf(ACTION, options));
  const { scanner } = tokenizer;
  const { text, fault } = wholeText(source, undefined);
  tokenizer.addLast([text], fault);
  scanner.hole = hole;
  const tokens: Token[] = [];
  for (let start = 0, token; (token = tokenizer.next()); start = scanner.pos) {
    tokens.push(token);
    if (token instanceof Elem || token.kind === "end") continue;
    if (tokenizer.open === undefined) {
      scanner.fail("a template is one element, with nothing around it", start);
    }
    const isPlain = token.kind === "text" && !token.isCData;
    if (!isPlain && String(token).includes(hole)) {
      scanner.fail(
        "a value cannot go in a comment, an instruction or CDATA; build that " +
          "node with comment, processingInstruction or cdata",
        start,
      );
    }
  }
  return tokens;
}

function unusedCharacter(text: string): string {
  const lowerCase = text.toLowerCase();
  for (let code = 0xe000;; code++) {
    const forms = [
      String.fromCharCode(code),
      `${code};`,
      `${code.toString(16)};`,
    ];
    if (!forms.some((form) => lowerCase.includes(form))) return forms[0]!;
  }
}
