import { checkIterable } from "../_core/check.ts";
import { same } from "./_same.ts";

/**
 * `T` without the types that have endless values, such as `string`.
 *
 * @internal
 */
type Literal<T> = T extends string | number
  ? (Record<never, never> extends Record<T, unknown> ? never : T)
  : T extends bigint ? (bigint extends T ? never : T)
  : Extract<T, boolean | null | undefined>;

/**
 * `T` if it has exactly one value.
 *
 * @internal
 */
type Single<T, All = T> = T extends unknown
  ? ([All] extends [T] ? Literal<T> : never)
  : never;

/**
 * `never` unless a collection of `T` tells something about a `V`. A miss in a
 * `string[]` or a `Color[]` must not prove that a string or a color is neither.
 *
 * @internal
 */
type Telling<T, V> = [T] extends [Literal<T>]
  ? ([NonNullable<V>] extends [T] ? never : unknown)
  : never;

/** Whether `value` is one of a list of literals. Narrows it. */
export function isIn<const T extends readonly [unknown, ...unknown[]]>(
  value: unknown,
  collection: T & { readonly [K in keyof T]: Single<T[K]> },
): value is T[number];
/** Whether `value` is in a collection of literals. Narrows it. */
export function isIn<V, T>(
  value: V,
  collection:
    & (readonly T[] | { has(value: T): boolean; keys(): Iterable<T> })
    & Telling<T, V>,
): value is V & T;
/**
 * Whether `value` is in `collection`. It asks `has` or `includes` if there is
 * one, so it finds a key in a map and a substring in a string. Anything else is
 * read up to the first match.
 *
 * @example
 * ```ts
 * import { isIn } from "@tinyts/utils/collection";
 * import { assert, assertEquals } from "@std/assert";
 *
 * const method: string = "HEAD";
 * assert(isIn(method, ["GET", "HEAD"]));
 * const safe: "GET" | "HEAD" = method;
 * assertEquals(safe, "HEAD");
 * ```
 */
export function isIn(
  value: unknown,
  collection:
    | Iterable<unknown>
    | { has(value: never): boolean }
    | { includes(value: never): boolean },
): boolean;
export function isIn(value: unknown, collection: unknown): boolean {
  if (typeof collection === "string") {
    return typeof value === "string" && collection.includes(value);
  }
  const methods = collection as Record<string, unknown> | undefined;
  for (const name of ["has", "includes"]) {
    const method = methods?.[name];
    if (typeof method === "function") return method.call(collection, value);
  }
  checkIterable("search", "collection", collection);
  for (const x of collection as Iterable<unknown>) {
    if (same(x, value)) return true;
  }
  return false;
}
