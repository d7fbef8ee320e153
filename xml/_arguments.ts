// The names and values that a program gives for what it builds.
import { badArgument } from "../_core/check.ts";
import { checkText, isQualifiedName } from "./_characters.ts";
import type { Entry } from "./attributes.ts";
import { EName, QName } from "./names.ts";
import type { Named } from "./query.ts";
import { type Scope, XML_NAMESPACE } from "./scope.ts";

/** `isOf` matters, as only an element takes the default namespace. */
export function resolveName(
  action: string,
  given: unknown,
  scope: Scope,
  isOf: "element" | "attribute",
): Named {
  let name = given instanceof QName ? String(given) : given;
  if (typeof name === "string" && /^\{.*\}/s.test(name)) {
    name = EName.parse(name);
  }
  if (name instanceof EName) {
    const { namespace, localName } = name;
    const isDefault =
      namespace === (isOf === "element" ? scope.get("") : undefined);
    const prefix = [...scope.toMap().set("xml", XML_NAMESPACE)]
      .find(([prefix, uri]) => prefix !== "" && uri === namespace)?.[0];
    if (!isDefault && prefix === undefined) {
      const rule = "be in a namespace that has a prefix in the scope";
      throw badArgument(action, `the ${isOf}'s name`, rule, String(name));
    }
    name = isDefault ? localName : `${prefix}:${localName}`;
  }
  const refuse = (rule: string): Error =>
    badArgument(action, `the ${isOf}'s name`, rule, name);
  if (typeof name !== "string" || !isQualifiedName(name)) {
    throw refuse('be an XML name, such as "title" or "dc:title"');
  }
  if (isOf === "attribute" && /^xmlns(:|$)/.test(name)) {
    throw refuse('not declare a namespace (give { scope: { "": uri } })');
  }
  const colon = name.indexOf(":");
  if (colon < 0) {
    const namespace = isOf === "element" ? scope.get("") : undefined;
    return { name, prefix: undefined, localName: name, namespace };
  }
  const prefix = name.slice(0, colon);
  const namespace = scope.get(prefix);
  if (namespace === undefined) {
    throw refuse(
      `have a prefix that is in the scope (give { scope: { ${prefix}: uri } })`,
    );
  }
  return { name, prefix, localName: name.slice(colon + 1), namespace };
}

export function newAttribute(
  action: string,
  named: Named,
  value: unknown,
): Entry {
  return [named, textOf(action, `the value of ${named.name}`, value)];
}

export function textOf(action: string, name: string, value: unknown): string {
  if (typeof value === "number" || typeof value === "bigint") return `${value}`;
  if (typeof value !== "string") {
    throw badArgument(action, name, "be a string or a number", value);
  }
  checkText(action, name, value);
  return value;
}

/** Whether it gives no content, and leaves an attribute out. */
export function isNothing(value: unknown): value is undefined | null | false {
  return value === undefined || value === null || value === false;
}
