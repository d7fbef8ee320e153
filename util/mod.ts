/**
 * Random numbers and small arithmetic helpers.
 *
 * @module
 */
export { average } from "./average.ts";
export type { DecimalLike } from "./decimal_like.ts";
export { FastRandom } from "./fast_random.ts";
export type { IntRange } from "./int_range.ts";
export { isZero } from "./is_zero.ts";
export { log2 } from "./log2.ts";
export { isEven, isOdd } from "./parity.ts";
export { pow } from "./pow.ts";
export { dot, star } from "./progress.ts";
