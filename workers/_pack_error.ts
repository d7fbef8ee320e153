// Structured cloning drops an error's class, name and own fields, and gives up
// on the whole if one part cannot be cloned. So errors travel taken apart.
import { messageOf, show } from "../_core/check.ts";
import * as ours from "../_core/errors.ts";
import { clone } from "./_parcel.ts";

/** Anything that was thrown, in a form that can always be cloned. */
export type Packed =
  | { readonly value: unknown }
  | { readonly list: Packed[] }
  | { readonly kind: string; readonly fields: Field[] };

type Field = readonly [key: string, value: Packed, enumerable: boolean];

let known: Record<string, new (...args: never[]) => Error> | undefined;

function classes(): NonNullable<typeof known> {
  return known ??= {
    ...ours,
    AggregateError,
    EvalError,
    RangeError,
    ReferenceError,
    SyntaxError,
    TypeError,
    URIError,
    Error,
  };
}

type Copy = (part: unknown) => unknown;

/** A part that `copy` refuses becomes a few words about it. */
export function pack(
  thrown: unknown,
  copy: Copy = clone,
  seen: Map<unknown, Packed> = new Map(),
): Packed {
  try {
    return seen.get(thrown) ?? takeApart(thrown, copy, seen);
  } catch {
    return { value: `${show(thrown)} that cannot be cloned` };
  }
}

function takeApart(
  thrown: unknown,
  copy: Copy,
  seen: Map<unknown, Packed>,
): Packed {
  if (typeof thrown === "string") return { value: thrown };
  if (Array.isArray(thrown) && thrown.some(isError)) {
    const list: Packed[] = [];
    seen.set(thrown, { list });
    for (const element of thrown) list.push(pack(element, copy, seen));
    return seen.get(thrown)!;
  }
  if (!isError(thrown)) return { value: copy(thrown) };

  const kind = kindOf(thrown);
  const fields: Field[] = [];
  seen.set(thrown, { kind, fields });
  const own = Object.getOwnPropertyNames(thrown);
  for (const key of new Set(["name", "message", "stack", ...own])) {
    try {
      const enumerable = Object.prototype.propertyIsEnumerable
        .call(thrown, key);
      const value = Reflect.get(thrown, key);
      // Words in the place of a method such as `toString` would break the error.
      if (typeof value === "function" && key in Object.prototype) continue;
      fields.push([key, pack(value, copy, seen), enumerable]);
    } catch {
      // A getter that throws costs only its own field.
    }
  }
  return seen.get(thrown)!;
}

// One from a `vm` context is no instance of this realm's classes.
function isError(value: unknown): value is Error {
  return value instanceof Error ||
    process.getBuiltinModule("node:util").types.isNativeError(value);
}

/** The nearest of the known classes: by identity, or by name for another realm's. */
function kindOf(error: Error): string {
  const own = Object.entries(classes()).find(([, C]) => error instanceof C);
  if (own !== undefined) return own[0];
  for (let each = error; (each = Object.getPrototypeOf(each));) {
    const name = each.constructor?.name;
    if (Object.hasOwn(classes(), name)) return name;
  }
  return "Error";
}

export function unpack(
  packed: Packed,
  seen: Map<Packed, unknown> = new Map(),
): unknown {
  if ("value" in packed) return packed.value;
  if (seen.has(packed)) return seen.get(packed);
  if ("list" in packed) {
    const list: unknown[] = [];
    seen.set(packed, list);
    for (const element of packed.list) list.push(unpack(element, seen));
    return list;
  }
  const error: Error = Reflect.construct(Error, [], classes()[packed.kind]);
  seen.set(packed, error);
  for (const [key, value, enumerable] of packed.fields) {
    Object.defineProperty(error, key, {
      value: unpack(value, seen),
      enumerable,
      writable: true,
      configurable: true,
    });
  }
  return error;
}

/** For a call whose arguments did not get across. `callee` is for the message. */
export function cloneError(callee: string, cause: unknown): Error {
  return new ours.IllegalArgumentError(
    `Cannot call ${callee}: args must be cloneable, but ${messageOf(cause)}`,
    { cause },
  );
}
