/**
 * The collection area.
 *
 * @module
 */
export {};
