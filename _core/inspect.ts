/** The method that `console.log` looks for, on Deno, Node and Bun. */
export const INSPECT: unique symbol = /* @__PURE__ */ Symbol.for(
  "nodejs.util.inspect.custom",
);

/** What that method is called with. */
export type Inspection = [
  depth: number | null,
  options: object,
  inspect: (value: unknown, options: object) => string,
];

// The runtime is given a new copy of the contents each time, so it cannot see a
// cycle by itself.
const beingShown = /* @__PURE__ */ new Set<object>();

/** Shows a collection as the runtime shows `contents`, under its own name. */
export function inspectAs(
  collection: object,
  name: string,
  size: number | undefined,
  contents: () => object,
  [depth, options, inspect]: Inspection,
): string {
  if (beingShown.has(collection)) return "[Circular]";
  if (depth !== null && depth < 0) return `[${name}]`;
  beingShown.add(collection);
  try {
    const body = inspect(contents(), { ...options, depth })
      .replace(/^(Set|Map)\(\d+\) /, "");
    return size === undefined ? `${name} ${body}` : `${name}(${size}) ${body}`;
  } finally {
    beingShown.delete(collection);
  }
}

/** Shows `state` under the name of its class, less the fields that are `undefined`. */
export function inspectState(
  subject: object,
  state: object,
  how: Inspection,
): string {
  const defined = Object.entries(state).filter(([, value]) =>
    value !== undefined
  );
  const contents = (): object => Object.fromEntries(defined);
  return inspectAs(subject, subject.constructor.name, undefined, contents, how);
}
