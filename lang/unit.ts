/**
 * The type of {@linkcode unit}.
 *
 * @example
 * ```ts
 * import type { Unit } from "@tinyts/utils/lang";
 * import { assertEquals } from "@std/assert";
 *
 * const ticks: Unit[] = [undefined, undefined];
 * assertEquals(ticks.length, 2);
 * ```
 */
export type Unit = undefined;

/**
 * The value `undefined`, for where it means "no information" and not "missing".
 *
 * @example
 * ```ts
 * import { unit } from "@tinyts/utils/lang";
 * import { assertEquals } from "@std/assert";
 *
 * assertEquals(await Promise.resolve(unit), undefined);
 * ```
 */
export const unit: Unit = undefined;
