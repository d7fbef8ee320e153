import { mayWarn, warn } from "./warning.ts";

/** Warns of a key that is no option, but is within two edits of an absent one. */
export function warnOfMisspelling(
  action: string,
  options: object,
  names: readonly string[],
): void {
  for (const key in options) {
    if (names.includes(key) || !mayWarn.UNKNOWN_OPTION) continue;
    const meant = names.find((name) =>
      !(name in options) && isWithin(2, key, name)
    );
    if (meant === undefined) continue;
    warn(
      "UNKNOWN_OPTION",
      `The option ${JSON.stringify(key)} is ignored (${action}). ` +
        `Did you mean "${meant}"?`,
    );
  }
}

/** An edit adds, drops or changes a letter, or swaps two neighbours. */
function isWithin(edits: number, a: string, b: string): boolean {
  if (Math.abs(a.length - b.length) > edits) return false;
  if (a === b) return true;
  if (a[0] === b[0]) return isWithin(edits, a.slice(1), b.slice(1));
  const skipping = (inA: number, inB: number): boolean =>
    isWithin(edits - 1, a.slice(inA), b.slice(inB));
  return skipping(0, 1) || skipping(1, 0) || skipping(1, 1) ||
    a[0] === b[1] && a[1] === b[0] && skipping(2, 2);
}
