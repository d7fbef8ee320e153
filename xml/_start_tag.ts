// Start tags: their attributes, with the DTD's defaults, and their namespaces.
import { readValue } from "./_attribute_value.ts";
import { showUnread } from "./_characters.ts";
import { type AttributeRules, collapseSpaces } from "./_declarations.ts";
import type { Entities } from "./_entities.ts";
import type { Name } from "./_name_table.ts";
import { brief, type Scanner } from "./_scanner.ts";
import { TagPattern } from "./_tag_pattern.ts";
import { type Items, newAttributes } from "./attributes.ts";
import { type Elem, parsedElem } from "./elem.ts";
import type { Named } from "./query.ts";
import {
  brokenBindingRule,
  extendScope,
  type Scope,
  XML_NAMESPACE,
} from "./scope.ts";

// Making a pattern takes as long as reading several tags, so it is done seldom.
const MISSES_PER_PATTERN = 16;
const MAX_PATTERN_LENGTH = 1024;

export class StartTagReader {
  /** What the DTD says of each element's attributes. */
  rules: Map<string, AttributeRules> | undefined = undefined;
  /** Whether the last tag ended in `/>`. */
  wasEmpty = false;

  readonly #scanner: Scanner;
  readonly #entities: Entities;
  // The innermost scope as one table, so that a look-up takes constant time.
  // A prefix that goes out of scope gets "", as deleting and adding one key again
  // and again makes a large map slow.
  #uris = new Map([["xml", XML_NAMESPACE]]);
  #unbound = 0;
  // For each open element that has a scope of its own, the bindings that it hides.
  readonly #hidden: [prefix: string, uri: string][][] = [];
  // The attributes of the present tag: the first `#count` of each array.
  readonly #names: Name[] = [];
  readonly #values: string[] = [];
  readonly #starts: number[] = [];
  #count = 0;
  #tag = 0;

  constructor(scanner: Scanner, entities: Entities) {
    this.#scanner = scanner;
    this.#entities = entities;
  }

  /** Starts at `<`. Gives the element, with no children yet. */
  read(outer: Scope): Elem {
    const s: Scanner = this.#scanner;
    const start = s.pos++;
    const name = s.name() ??
      s.expected('a name after "<"', "; write &lt; for the character itself");
    const pattern = name.pattern as TagPattern | undefined;
    if (pattern === undefined || !pattern.holdsIn(outer)) {
      return this.#readRest(name, [], outer, start);
    }
    const items = pattern.read(s, this.#entities);
    if (!this.#readEnd()) return this.#readRest(name, items, outer, start);
    if (name.scope !== outer) this.#resolve(name, outer, start + 1);
    return parsedElem(name, pattern.attributesOf(items), outer);
  }

  /** At the end of an element whose scope is not its parent's. */
  leaveScope(): void {
    for (const [prefix, uri] of this.#hidden.pop()!) {
      this.#uris.set(prefix, uri);
      if (uri === "") this.#unbound++;
    }
    if (this.#unbound < 100 + this.#uris.size / 2) return;
    this.#uris = new Map([...this.#uris].filter(([, uri]) => uri !== ""));
    this.#unbound = 0;
  }

  /** Goes on after the attributes that the name's pattern has read, if any. */
  #readRest(name: Name, first: Items, outer: Scope, start: number): Elem {
    const s: Scanner = this.#scanner;
    if (!name.isQualified) s.badColon(name);
    this.#tag++;
    this.#count = 0;
    for (let i = 0; 2 * i < first.length; i++) {
      const { names } = name.pattern as TagPattern;
      this.#add(names[i]!, first[2 * i + 1] as string, start);
    }
    let declares = false;
    for (let hasSpace = s.space(); !this.#readEnd(); hasSpace = s.space()) {
      if (!hasSpace) s.expected(`a space or ">" in <${brief(name.name)}>`);
      if (this.#readAttribute().declares !== undefined) declares = true;
    }
    const rules = this.rules?.get(name.name);
    if (rules) this.#apply(rules, start);
    const scope = declares || rules ? this.#declare(outer) : outer;
    if (name.scope !== scope) this.#resolve(name, scope, start + 1);
    const items = this.#items(scope);
    if (!declares && !rules && ++name.misses % MISSES_PER_PATTERN === 0) {
      this.#takeAsSample(name, items, scope, start);
    }
    return parsedElem(name, newAttributes(items), scope);
  }

  /** Reads `>` or `/>`, if that comes next. */
  #readEnd(): boolean {
    const s: Scanner = this.#scanner;
    const code = s.peek();
    if (code !== 0x3e && code !== 0x2f) return false;
    s.pos++;
    this.wasEmpty = code === 0x2f;
    if (!this.wasEmpty) return true;
    if (s.peek() !== 0x3e) s.expected('">" after "/"');
    s.pos++;
    return true;
  }

  #takeAsSample(name: Name, items: Items, scope: Scope, start: number): void {
    const s: Scanner = this.#scanner;
    const source = s.text.slice(start + 1 + name.name.length, s.pos);
    // With its entities, a value can be far longer than its source.
    let length = source.length;
    for (let i = 0; i < this.#count; i++) length += this.#values[i]!.length;
    if (length > MAX_PATTERN_LENGTH) return;
    const names = this.#names.slice(0, this.#count);
    name.pattern = new TagPattern(source, names, items, scope);
    s.names.charge(length);
  }

  #readAttribute(): Name {
    const s: Scanner = this.#scanner;
    const start = s.pos;
    s.step();
    const name = s.qualifiedName('the name of an attribute, or ">"');
    if (s.peek() !== 0x3d && !(s.space() && s.peek() === 0x3d)) {
      s.expected(`"=" and a value for ${brief(name.name)}`);
    }
    s.pos++;
    if (name.lastTag === this.#tag) {
      s.fail(`the attribute ${brief(name.name)} is given twice`, start);
    }
    s.space();
    this.#add(name, readValue(s, this.#entities), start);
    return name;
  }

  #add(name: Name, value: string, start: number): void {
    const index = this.#count++;
    name.lastTag = this.#tag;
    this.#names[index] = name;
    this.#values[index] = value;
    this.#starts[index] = start;
  }

  #apply({ isTokenized, defaults }: AttributeRules, start: number): void {
    for (let i = 0; i < this.#count; i++) {
      if (!isTokenized.get(this.#names[i]!.name)) continue;
      this.#values[i] = collapseSpaces(this.#values[i]!);
    }
    let size = 0;
    for (const [spelling, value] of defaults) {
      this.#scanner.step();
      const name = this.#scanner.names.get(spelling);
      if (name.lastTag === this.#tag) continue;
      this.#add(name, value, start);
      size += spelling.length + value.length + ' =""'.length;
    }
    this.#entities.expansion.add("the attribute defaults", start, size, 0);
  }

  /** Takes the namespace declarations out of the attributes. */
  #declare(outer: Scope): Scope {
    const bindings = new Map<string, string>();
    const count = this.#count;
    this.#count = 0;
    for (let i = 0; i < count; i++) {
      const name = this.#names[i]!;
      const prefix = name.declares;
      if (prefix === undefined) {
        this.#add(name, this.#values[i]!, this.#starts[i]!);
        continue;
      }
      const uri = showUnread(this.#values[i]!);
      const rule = brokenBindingRule(prefix, uri);
      if (rule) {
        const problem = `the URI of ${brief(name.name)} must ${rule}`;
        this.#scanner.fail(problem, this.#starts[i]);
      }
      if (uri !== (this.#uris.get(prefix) ?? "")) bindings.set(prefix, uri);
    }
    if (bindings.size === 0) return outer;
    this.#hidden.push(
      [...bindings.keys()].map((p) => [p, this.#uris.get(p) ?? ""]),
    );
    for (const [prefix, uri] of bindings) this.#uris.set(prefix, uri);
    return extendScope(outer, bindings);
  }

  #resolve(name: Name, scope: Scope, start: number): void {
    const { prefix } = name;
    name.namespace = this.#uris.get(prefix ?? "") || undefined;
    name.scope = scope;
    if (prefix === undefined || name.namespace !== undefined) return;
    const problem = prefix === "xmlns"
      ? "is only for declaring namespaces"
      : `is not declared; add xmlns:${brief(prefix)}="...", or give ` +
        "{ namespaces: false }";
    this.#scanner.fail(`the prefix of ${brief(name.name)} ${problem}`, start);
  }

  #items(scope: Scope): Items {
    const count = this.#count;
    const items = new Array<Named | string>(2 * count);
    let lastPrefix: string | undefined;
    let mayClash = false;
    for (let i = 0; i < count; i++) {
      const name = this.#names[i]!;
      const { prefix } = name;
      if (prefix !== undefined) {
        if (name.scope !== scope) this.#resolve(name, scope, this.#starts[i]!);
        mayClash ||= lastPrefix !== undefined && lastPrefix !== prefix;
        lastPrefix = prefix;
      }
      items[2 * i] = name.ofAttribute();
      items[2 * i + 1] = this.#values[i]!;
    }
    if (mayClash) this.#checkExpandedNames();
    return items;
  }

  #checkExpandedNames(): void {
    const seen = new Map<string | undefined, Set<string>>();
    for (let i = 0; i < this.#count; i++) {
      const { name, localName, namespace } = this.#names[i]!.ofAttribute();
      const localNames = seen.get(namespace) ?? new Set();
      if (localNames.has(localName)) {
        const problem = "is given twice, under two prefixes of one namespace";
        const start = this.#starts[i];
        this.#scanner.fail(`the attribute ${brief(name)} ${problem}`, start);
      }
      seen.set(namespace, localNames.add(localName));
    }
  }
}
