/**
 * Random numbers and small arithmetic helpers.
 *
 * @module
 */
export { FastRandom, type IntRange } from "./fast_random.ts";
