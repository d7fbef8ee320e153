// What each entry point exports.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { configOf, output } from "./tree.ts";

/** From each entry point to its exports, such as `name Unit` and `value unit`. */
export type Names = Map<string, string[]>;

const PRINT_VALUES = `
  const modules = await Promise.all(Deno.args.map((url) => import(url)));
  console.log(JSON.stringify(modules.map(Object.keys)));`;

export async function namesIn(root: string): Promise<Names> {
  const entries = Object.entries<string>(configOf(root).exports);
  const urls = entries.map(([, file]) =>
    pathToFileURL(resolve(root, file)).href
  );
  const ask = async (...args: string[]) =>
    JSON.parse(await output(root, Deno.execPath(), ...args, ...urls));
  // `deno doc` sees the types, but not that a class has become `export type`.
  const { nodes } = await ask("doc", "--json");
  const values = await ask("eval", PRINT_VALUES);
  return new Map(entries.map(([entry], i) => [entry, [
    ...nodes[urls[i]!].symbols
      .filter(isExported)
      .map(({ name }: DocSymbol) => `name ${name}`),
    ...values[i].map((name: string) => `value ${name}`),
  ]]));
}

interface DocSymbol {
  name: string;
  declarations: { declarationKind: string }[];
}

/** `deno doc` also lists the private types that public ones mention. */
function isExported({ declarations }: DocSymbol): boolean {
  return declarations.some((each) => each.declarationKind === "export");
}

export function lostNames(before: Names, now: Names): string[] {
  return [...before].flatMap(([entry, names]) => {
    const kept = now.get(entry);
    if (kept === undefined) return [`The entry point "${entry}" is gone`];
    return names.filter((name) => !kept.includes(name))
      .map((name) => `"${entry}" has lost the ${name}`);
  });
}
