import { badArgument } from "../_core/check.ts";
import type { ImmutableTreeMap } from "../collection/immutable_tree_map.ts";
import type { LazyList } from "../collection/lazy_list.ts";
import type { LinkedList } from "../collection/linked_list.ts";
import type { PriorityQueue } from "../collection/priority_queue.ts";
import type { Stack } from "../collection/stack.ts";
import type { TreeSet } from "../collection/tree_set.ts";

/**
 * What gathers values of type `T` in a `C`: anything with a `from` that takes an
 * array.
 *
 * @example
 * ```ts
 * import { type Collector, readAll } from "@tinyts/utils/io";
 * import { assertEquals } from "@std/assert";
 *
 * const count: Collector<string, number> = { from: (lines) => lines.length };
 * assertEquals(await readAll(new Blob(["a\nb\n"]), { into: count }), 2);
 * ```
 */
export interface Collector<T, C> {
  /** Makes the collection. */
  from: (values: T[]) => C;
}

/**
 * What the {@linkcode Collector} `I` makes of values of type `T`.
 *
 * For a generic `from`, TypeScript infers a collection of `unknown`. This puts `T`
 * back: exactly for the classes of this library, and for any other
 * iterable as the type of its iteration. `into: { from: Bag.from }` is exact for
 * every class.
 *
 * @example
 * ```ts
 * import { type Collected, readAll, TreeSet } from "@tinyts/utils";
 * import { assertEquals } from "@std/assert";
 *
 * const sizes: Collected<typeof TreeSet, number> = await readAll(
 *   new Blob(["13\n8\n"]),
 *   { parse: Number, into: TreeSet },
 * );
 * assertEquals(sizes.first + 1, 9);
 * ```
 */
export type Collected<I, T> = I extends typeof LazyList ? LazyList<T>
  : I extends typeof LinkedList ? LinkedList<T>
  : I extends typeof PriorityQueue ? PriorityQueue<T>
  : I extends typeof Stack ? Stack<T>
  : I extends typeof TreeSet ? TreeSet<T>
  : [I, T] extends [typeof ImmutableTreeMap, readonly [infer K, infer V]]
    ? ImmutableTreeMap<K, V>
  : I extends Collector<never, infer C>
    ? C extends Iterable<infer Element>
      ? unknown extends Element ? Iterable<T> & C : C
    : C
  : never;

/** Checks the option `into`, and gives the function that it stands for. */
export function collectorOf<T>(
  action: string,
  into: unknown,
): (values: T[]) => unknown {
  if (into === undefined) return (values) => values;
  if (into === Set) return (values) => new Set(values);
  const collector = into as Collector<T, unknown> | null;
  if (typeof collector?.from !== "function") {
    throw badArgument(action, "into", "be Set or have a method `from`", into);
  }
  return (values) => collector.from(values);
}
