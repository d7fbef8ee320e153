import { badArgument } from "../_core/check.ts";
import { checkText, isLocalName } from "./_characters.ts";
import { EName, QName } from "./names.ts";

export const XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";
const XMLNS_NAMESPACE = "http://www.w3.org/2000/xmlns/";

/** From prefix to URI. `""` to `""` takes the default namespace away. */
export type Bindings = ReadonlyMap<string, string>;

/** Prefixes with their URIs, as a record or as pairs. `""` is the default. */
export type ScopeInit =
  | Scope
  | Readonly<Record<string, string>>
  | Iterable<readonly [prefix: string, uri: string]>;

/** `outer` with `bindings`, which are not checked or copied. */
export let extendScope: (outer: Scope, bindings: Bindings) => Scope;

/** What must be declared to have `scope` inside an element that has `outer`. */
export let bindingsSince: (scope: Scope, outer: Scope) => Bindings;

/** Whether it has a default namespace, or says that there is none. */
export let mentionsDefault: (scope: Scope) => boolean;

// A field for deep equality and JSON, which must not see how a scope was made.
const BINDINGS: PropertyDescriptor = {
  enumerable: true,
  get(this: Scope) {
    return Object.fromEntries(this.toMap());
  },
};

/**
 * The namespaces that an element can use, by prefix. Immutable. The prefix
 * `xml` is always bound.
 *
 * @example
 * ```ts
 * import { Scope } from "@tinyts/utils/xml";
 * import { assertEquals } from "@std/assert";
 *
 * const scope = Scope.from({ "": "urn:feed", dc: "urn:dc" });
 * assertEquals(String(scope.resolve("dc:title")), "{urn:dc}title");
 * ```
 */
export class Scope {
  /** No default namespace, and no prefix but `xml`. */
  static readonly empty: Scope = new Scope(undefined, new Map());

  // A chain, since a copy for each element that declares a prefix would take
  // quadratic time.
  readonly #outer: Scope | undefined;
  readonly #own: Bindings;
  readonly #default: string | undefined;

  private constructor(outer: Scope | undefined, own: Bindings) {
    this.#outer = outer;
    this.#own = own;
    this.#default = own.get("") ?? (outer && outer.#default);
    Object.freeze(Object.defineProperty(this, "bindings", BINDINGS));
  }

  /** From a record or pairs. `{ "": "" }` says that there is no default. */
  static from(bindings: ScopeInit): Scope {
    if (bindings instanceof Scope) return bindings;
    const action = "create scope";
    const own = new Map<string, string>();
    for (const [prefix, uri] of pairsOf(action, "scope", bindings)) {
      if (typeof prefix !== "string" || (prefix && !isLocalName(prefix))) {
        const rule = 'be "" or a name with no colon';
        throw badArgument(action, "a prefix", rule, prefix);
      }
      const name = `the URI of "${prefix}"`;
      checkText(action, name, uri);
      const rule = brokenBindingRule(prefix, uri as string);
      if (rule) throw badArgument(action, name, rule, uri);
      own.set(prefix, uri as string);
    }
    return own.size === 0 ? Scope.empty : new Scope(undefined, own);
  }

  /** The URI of `prefix`, or of the default namespace for `""`. */
  get(prefix: string): string | undefined {
    if (prefix === "") return this.#default || undefined;
    if (prefix === "xml") return XML_NAMESPACE;
    let uri = this.#own.get(prefix);
    for (let link = this.#outer; link && !uri; link = link.#outer) {
      uri = link.#own.get(prefix);
    }
    return uri;
  }

  /** With the bindings of `other` too, which replace those of this one. */
  append(other: ScopeInit): Scope {
    return extendScope(this, Scope.from(other).#since(undefined));
  }

  /**
   * Expands the name of an element, or a name in a value such as `"xs:int"`.
   * Gives `undefined` if its prefix is not bound.
   */
  resolve(qname: QName | string): EName | undefined {
    const { prefix = "", localName } = qname instanceof QName
      ? qname
      : QName.parse(qname);
    const uri = this.get(prefix);
    if (prefix && !uri) return undefined;
    return EName.parse(`{${uri ?? ""}}${localName}`);
  }

  /** A new map from prefix to URI, without `xml`. */
  toMap(): Map<string, string> {
    const map = this.#since(undefined);
    if (!this.#default) map.delete("");
    map.delete("xml");
    return map;
  }

  /** Shows the bindings in `console.log`. */
  [Symbol.for("nodejs.util.inspect.custom")](
    _depth: number | null,
    options: object,
    inspect: (value: unknown, options: object) => string,
  ): string {
    return `Scope ${inspect(Object.fromEntries(this.toMap()), options)}`;
  }

  #since(outer: Scope | undefined): Map<string, string> {
    const links: Bindings[] = [];
    // deno-lint-ignore no-this-alias
    let link: Scope | undefined = this;
    for (; link && link !== outer; link = link.#outer) links.push(link.#own);
    const all = new Map<string, string>();
    if (link !== outer) all.set("", "");
    for (const own of links.reverse()) {
      for (const [prefix, uri] of own) all.set(prefix, uri);
    }
    return all;
  }

  static {
    extendScope = (outer, own) => own.size > 0 ? new Scope(outer, own) : outer;
    bindingsSince = (scope, outer) => scope.#since(outer);
    mentionsDefault = (scope) => scope.#default !== undefined;
  }
}

/** What the URI "must" do, if Namespaces in XML forbids the binding. */
export function brokenBindingRule(
  prefix: string,
  uri: string,
): string | undefined {
  if (prefix === "xmlns") return "not be given, as that prefix is reserved";
  if (prefix === "xml") {
    return uri === XML_NAMESPACE ? undefined : `be ${XML_NAMESPACE}`;
  }
  if (uri === XML_NAMESPACE || uri === XMLNS_NAMESPACE) {
    return "not be the reserved one of xml or xmlns";
  }
  return prefix !== "" && uri === "" ? "not be empty" : undefined;
}

/** The entries of a record, or of an iterable of pairs. */
export function pairsOf(
  action: string,
  name: string,
  value: unknown,
): (readonly unknown[])[] {
  if (typeof value === "object" && value !== null) {
    const pairs = Symbol.iterator in value
      ? [...value as Iterable<unknown>]
      : Object.entries(value);
    if (pairs.every(Array.isArray) && !(value instanceof Promise)) return pairs;
  }
  throw badArgument(action, name, "be a record or pairs", value);
}
