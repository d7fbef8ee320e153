import {
  badArgument,
  checkBoolean,
  checkBound,
  checkFunction,
  checkOnlyOptions,
} from "../_core/check.ts";
import { checkEncoding } from "../io/decoder.ts";
import { checkText } from "./_characters.ts";
import { isName } from "./names.ts";
import { pairsOf } from "./scope.ts";

/** Options of {@linkcode parseXml} and of the functions that read an input. */
export interface XmlOptions {
  /**
   * `false` drops text that is only white space, in an element that has a child
   * element and no other text, and is not under `xml:space="preserve"`.
   */
  preserveWhitespace?: boolean;
  /** `false` takes a colon for a letter, for undeclared prefixes. */
  namespaces?: boolean;
  /** More named entities, as plain text: `{ nbsp: "\u00a0" }`. */
  entities?: Readonly<Record<string, string>>;
  /**
   * A label that `TextDecoder` knows. It overrides the declaration, but not a
   * byte-order mark. A string is decoded already.
   */
  encoding?: string;
  /** Without this, no file or URL that a document names is ever opened. */
  external?: ExternalEntities;
  /** How deep elements may nest. 10,000 by default. */
  maxDepth?: number;
  /**
   * The greatest size of a document, unpacked, or for a streaming reader of one
   * element or event. 256 MiB by default.
   */
  maxBytes?: number;
}

/** How to read the external DTD and external entities. */
export interface ExternalEntities {
  /** The document's own URL, against which its identifiers are resolved. */
  base: URL | string;
  /**
   * Gives what is at `url`, or `undefined` to skip it. Synchronous. The document
   * chooses `url`, so load only those that you expect.
   */
  load: (url: URL) => string | Uint8Array | undefined;
}

/** The options, checked and with their defaults. */
export interface Settings {
  readonly preserveWhitespace: boolean;
  readonly namespaces: boolean;
  readonly entities: ReadonlyMap<string, string>;
  readonly encoding: string | undefined;
  readonly external: ExternalEntities | undefined;
  readonly maxDepth: number;
  readonly maxBytes: number;
}

const NAMES = [
  "preserveWhitespace",
  "namespaces",
  "entities",
  "encoding",
  "external",
  "maxDepth",
  "maxBytes",
];

export function settingsOf(action: string, options: XmlOptions): Settings {
  checkOnlyOptions(action, options, NAMES);
  const {
    preserveWhitespace = true,
    namespaces = true,
    encoding,
    external,
    maxDepth = 10_000,
    maxBytes = 256 * 2 ** 20,
  } = options;
  checkBoolean(action, "preserveWhitespace", preserveWhitespace);
  checkBoolean(action, "namespaces", namespaces);
  checkEncoding(action, encoding);
  checkBound(action, "maxDepth", maxDepth, 1);
  checkBound(action, "maxBytes", maxBytes, 0);
  if (external !== undefined) checkExternal(action, external);
  const entities = new Map<string, string>();
  const given = pairsOf(action, "entities", options.entities ?? {});
  for (const [name, text] of given) {
    if (typeof name !== "string" || !isName(name)) {
      const rule = 'be a name such as "nbsp"';
      throw badArgument(action, "a key of entities", rule, name);
    }
    checkText(action, `entities.${name}`, text);
    entities.set(name, text as string);
  }
  return {
    preserveWhitespace,
    namespaces,
    entities,
    encoding,
    external,
    maxDepth,
    maxBytes,
  };
}

function checkExternal(action: string, external: ExternalEntities): void {
  if (typeof external !== "object" || external === null) {
    throw badArgument(action, "external", "be { base, load }", external);
  }
  checkFunction(action, "external.load", external.load);
  if (!URL.canParse(String(external.base))) {
    const rule = "be an absolute URL (for a path, use pathToFileURL)";
    throw badArgument(action, "external.base", rule, external.base);
  }
}
