/**
 * Helpers for any iterable, lazy sequences, orderings, and the collections that
 * JavaScript lacks.
 *
 * @module
 */
export { allDistinct } from "./all_distinct.ts";
export { buffered, type BufferedIterator } from "./buffered.ts";
export { circular } from "./circular.ts";
export { combinations, permutations } from "./combinations.ts";
export { concat } from "./concat.ts";
export { corresponds, sameElements } from "./corresponds.ts";
export { diff, intersect } from "./diff.ts";
export { dropWhile } from "./drop_while.ts";
export { duplicate } from "./duplicate.ts";
export { groupMapReduce } from "./group_map_reduce.ts";
export { ImmutableTreeMap } from "./immutable_tree_map.ts";
export { indexOfSlice } from "./index_of_slice.ts";
export { isIn } from "./is_in.ts";
export { iterate } from "./iterate.ts";
export { last, lastOption } from "./last.ts";
export { LazyList } from "./lazy_list.ts";
export { LinkedList } from "./linked_list.ts";
export { nonEmpty } from "./non_empty.ts";
export { type Comparable, Ordering } from "./ordering.ts";
export { padTo } from "./pad_to.ts";
export { PriorityQueue } from "./priority_queue.ts";
export { pickOne, pickOneOption, randomly, shuffle } from "./random.ts";
export { range } from "./range.ts";
export { scanLeft } from "./scan_left.ts";
export { grouped, sliding } from "./sliding.ts";
export { sortedInReverse } from "./sorted_in_reverse.ts";
export { span } from "./span.ts";
export { Stack } from "./stack.ts";
export { endsWith, startsWith } from "./starts_with.ts";
export { continually, fill, tabulate } from "./tabulate.ts";
export { inits, tails } from "./tails.ts";
export { dropRight, splitAt, takeRight } from "./take_right.ts";
export { takeWhile } from "./take_while.ts";
export { transpose } from "./transpose.ts";
export { TreeMap } from "./tree_map.ts";
export { TreeSet } from "./tree_set.ts";
export { unfold } from "./unfold.ts";
export { deleted, updatedWith } from "./updated_with.ts";
export { zip, zipAll, zipWithIndex } from "./zip.ts";
