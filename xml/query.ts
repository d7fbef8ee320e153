import { badArgument } from "../_core/check.ts";
import { isLocalName } from "./_characters.ts";
import { EName, isName, QName } from "./names.ts";

/** The name of an element or an attribute, in its parts. */
export interface Named {
  /** The name as it is written: `"dc:title"`. */
  readonly name: string;
  /** What comes before the colon, if there is one. */
  readonly prefix: string | undefined;
  /** The name without its prefix. */
  readonly localName: string;
  /** The URI of its namespace, if it is in one. */
  readonly namespace: string | undefined;
}

/**
 * What to look for: `"title"` or `"dc:title"` (as written), `"{uri}title"`,
 * `"{}title"` (no namespace), `"{*}title"` (any), `"{uri}*"`, `"*"`, a
 * {@linkcode QName}, an {@linkcode EName} or a predicate.
 */
export type NameQuery<T> = string | QName | EName | ((item: T) => unknown);

export function toPredicate<T extends Named>(
  action: string,
  query: NameQuery<T>,
): (item: T) => unknown {
  if (typeof query === "function") return (item) => query(item);
  if (query instanceof EName) {
    return (item) =>
      item.localName === query.localName && item.namespace === query.namespace;
  }
  const text = query instanceof QName ? String(query) : query;
  if (text === "*") return () => true;
  if (typeof text === "string") {
    if (isName(text)) return (item) => item.name === text;
    const [, uri, local = ""] = /^\{(.*)\}(.*)$/s.exec(text) ?? [];
    if (local === "*" || isLocalName(local)) {
      return (item) =>
        (local === "*" || item.localName === local) &&
        (uri === "*" || (item.namespace ?? "") === uri);
    }
  }
  const rule = 'be one name ("title", "dc:title", "{uri}title" or "*"), ' +
    "a QName, an EName or a predicate";
  throw badArgument(action, "name", rule, query);
}

/** Equal for two names exactly when their namespaces and local names are. */
export function expandedName({ namespace = "", localName }: Named): string {
  return `${localName} ${namespace}`;
}
