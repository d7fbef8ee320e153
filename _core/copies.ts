// Two copies of the library in one process each have scopes of their own.
import { builtin } from "./runtime.ts";
import { mayWarn, warn } from "./warning.ts";

/** Tells whether one copy has a scope around the caller that can be interrupted. */
type IsInScope = () => boolean;

/** Makes this copy known. Gives the function that warns of another's scope. */
export function registerCopy(isInScope: IsInScope): () => void {
  // The copies meet on the class that they all use, so no global is changed.
  const place = (builtin("node:async_hooks")?.AsyncLocalStorage ?? {}) as {
    [key: symbol]: IsInScope[];
  };
  const key = Symbol.for("@tinyts/utils copies");
  if (!(key in place)) Reflect.defineProperty(place, key, { value: [] });
  const copies = place[key] ?? [];
  copies.push(isInScope);
  return () => {
    if (copies.length === 1 || !mayWarn.TWO_COPIES) return;
    if (!copies.some((other) => other !== isInScope && other())) return;
    warn(
      "TWO_COPIES",
      "This code runs in a scope of another copy of @tinyts/utils, and cannot " +
        "see its interrupts or time limits. Install one copy: `npm ls " +
        "@tinyts/utils` or `deno info` shows who brings each.",
    );
  };
}
